site_name: sepder
site_description: Count, list and sample pattern-avoiding permutations
site_dir: build/site
strict: true
hooks: [.ci/site_hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, search.highlight, content.code.copy]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

nav:
  - Home: index.md
  - Guide:
      - Tutorial: guide/tutorial.md
      - Counting: guide/counting.md
      - Statistics: guide/statistics.md
      - Listing and sampling: guide/members.md
      - Classifying: guide/classify.md
      - Guessing formulas: guide/guessing.md
      - Growth and shares: guide/shares.md
      - Clusters: guide/clusters.md
  - Reference:
      - The command: reference/command.md
      - Python API: reference/api.md
      - Writing a basis: reference/bases.md
      - Files and verifying: reference/files.md
      - Checkpoints: reference/checkpoints.md
      - Limits: reference/limits.md
      - Words: reference/glossary.md
  - Results:
      - Records: results/records.md
      - Performance: results/performance.md
      - Shares of derangements: results/shares.md
      - The decay of b_n/s_n: results/decay.md
      - Three conjectures: results/conjectures.md
  - Internals:
      - Architecture: internals/architecture.md
      - Separable classes: internals/separable.md
      - The automaton: internals/automaton.md
      - The diagonal: internals/diagonal.md
      - Sampling and listing: internals/sampling.md
      - Analysis: internals/analysis.md
