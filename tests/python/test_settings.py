import generate

from shelfcast.settings import SECTIONS, Settings


def test_the_macros_and_the_manual_are_up_to_date():
    files = generate.generated_files()
    stale = [path.name for path, text in files.items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run make generate"


def test_every_setting_has_a_section_a_meaning_and_a_valid_default():
    fields = {name: field for section in SECTIONS for name, field in section.model_fields.items()}
    assert set(Settings.model_fields) - set(fields) == {"is_demo", "input_models"}
    assert all(field.description for field in fields.values())
    assert Settings(**{name: field.default for name, field in fields.items()}) == Settings()
