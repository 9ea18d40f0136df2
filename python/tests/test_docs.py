import doctest


def test_the_examples_print_what_they_show(examples, monkeypatch):
    monkeypatch.chdir(examples.parent)
    outcome = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
