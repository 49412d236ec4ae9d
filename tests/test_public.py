import dataclasses
import pickle

import pytest

import sepder

CLASSES = [
    (module.__name__, getattr(module, name))
    for module in (sepder, sepder.analysis)
    for name in module.__all__
    if isinstance(getattr(module, name), type)
]


@pytest.mark.parametrize(("module", "kind"), CLASSES)
def test_classes_report_their_public_module(module, kind):
    assert kind.__module__ == module
    assert pickle.loads(pickle.dumps(kind)) is kind


# A Classification shows only its bases, as the command does.
RESULTS = [k for _, k in CLASSES if dataclasses.is_dataclass(k) and k is not sepder.Classification]


@pytest.mark.parametrize("kind", RESULTS)
def test_no_repr_raises_on_a_long_integer(kind):
    huge = 7**6000
    for value in (huge, [[1, -huge]]):
        result = kind(**{field.name: value for field in dataclasses.fields(kind)})
        assert hex(huge) in repr(result)
