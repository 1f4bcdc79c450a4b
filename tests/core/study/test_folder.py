import pytest

from studydesk.core.errors import StudydeskError
from studydesk.core.study.folder import find_study, open_study

SETTINGS = 'format = 1\r\n[study]\r\nname = "Étude 1"\r\ncolour = "red"\r\n[paths]\r\nreports = "p21"\r\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_are_read_as_notepad_saves_them(study, encoding):
    (study.root / "studydesk.toml").write_bytes(SETTINGS.encode(encoding))
    read = open_study(study.root)
    assert (read.name, read.path("reports"), read.path("exports")) == (
        "Étude 1",
        study.root / "p21",
        study.root / "exports",
    )
    assert read.warnings == ("studydesk.toml: study.colour is not a setting, and was ignored.",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("format = 2", "newer studydesk"), ("[paths\n", "line 1"), ("[study]\nname = 1", "must be plain text")],
)
def test_bad_settings_say_what_is_wrong(study, text, cause):
    (study.root / "studydesk.toml").write_text(text)
    with pytest.raises(StudydeskError, match=cause):
        open_study(study.root)


def test_a_study_is_found_from_inside_it_but_the_home_folder_is_not_one_for_all_below(study, monkeypatch):
    (study.root / "studydesk.toml").touch()
    (inside := study.root / "a" / "b").mkdir(parents=True)
    assert find_study(inside).root == study.root
    monkeypatch.setenv("HOME", str(study.root))
    assert find_study(inside) is None
