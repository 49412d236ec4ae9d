"""Sphinx's settings for the manual, which .ci/site builds."""

project = html_title = "sepder"
extensions = ["myst_parser"]
myst_heading_anchors = 3  # as on GitHub, so that the same links work there
highlight_language = "none"
html_theme = "furo"
html_show_copyright = False
