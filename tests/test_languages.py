"""The catalogues, and sentences and numbers in each language."""

import shutil
import string
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Barrier

import pytest

from opapr_core.study.descriptions import describe, option, tradeoff_row, useless_note
from opapr_core.study.editing.edits import set_aside_responses
from opapr_core.ui.analyst.panel import invitations
from opapr_core.words import language, update_catalogues
from opapr_core.words.language import _, closest_language, isolated, languages, ngettext, text_direction, use_language
from opapr_core.words.phrases import listed, ordinal, percent
from opapr_core.words.update_catalogues import read_catalogue, source_messages, untranslated
from tests.cases import grouped_list_study, laptop_study, small_study
from tests.expert.studies import PRICE_OR_KEYBOARD

TRANSLATED = list(languages())[1:]
UPDATE = "Run python -m opapr_core.words.update_catalogues, and translate what it adds."


@pytest.fixture(scope="module")
def source():
    return source_messages()


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return {(name, spec) for _text, name, spec, _conversion in string.Formatter().parse(text) if name is not None}


def marked(text):
    """With the invisible ends of each isolate as brackets."""
    return text.replace("\u2068", "[").replace("\u2069", "]")


def test_each_language_goes_by_its_own_name():
    assert languages() == {"en": "English", "es": "Español", "fa": "فارسی", "tr": "Türkçe", "zh": "中文"}
    tags = "es-MX", "zh-Hans-CN", "FA", "de-DE", "", None, "../en"
    assert [closest_language(tag) for tag in tags] == ["es", "zh", "fa", "en", "en", "en", "en"]


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_catalogue_has_every_message_with_its_placeholders(code, source):
    catalogue = read_catalogue(code)
    assert {message.id for message in catalogue} == {message.id for message in source}, UPDATE
    assert [message.id for message in untranslated(catalogue)] == [], UPDATE
    for message in (message for message in catalogue if message.id):
        english = forms(message.id)[-1]
        assert len(forms(message.string)) == (catalogue.num_plurals if message.pluralizable else 1), english
        for text in forms(message.string):
            assert placeholders(text) == placeholders(english), english
            assert not set(text) & set('<>&"*_`[]'), f"HTML or Markdown could misread the translation of {english}"
    assert "model-written, and no native speaker has reviewed them" in catalogue.header_comment


def test_a_new_language_is_one_file(tmp_path, monkeypatch, source, capsys):
    shutil.copy(language.CATALOGUES / "es.po", tmp_path)
    for module in (language, update_catalogues):
        monkeypatch.setattr(module, "CATALOGUES", tmp_path)
    monkeypatch.setattr(language, "languages", languages.__wrapped__)
    monkeypatch.setattr(update_catalogues, "source_messages", lambda: source)
    update_catalogues.main(["de"])
    assert f"de.po: {len(source)} of {len(source)} messages to translate\nes.po: 0 of" in capsys.readouterr().out
    german = tmp_path / "de.po"
    german.write_bytes(german.read_bytes().replace(b'msgid "Join"\nmsgstr ""', b'msgid "Join"\nmsgstr "Mitmachen"'))
    assert language.languages()["de"] == "Deutsch"
    with use_language("de"):
        assert (_("Join"), _("Start"), listed(["A", "B"]), percent(0.125)) == (
            "Mitmachen",
            "Start",
            "A und B",
            "12,5\xa0%",
        )


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("en", ["A, B and C", "A, B, C or 3 more", "22nd", "12.5%", "1,200 still to tap", "€1,240.50"]),
        ("es", ["A, B y C", "A, B, C o 3 más", "22.º", "12,5\xa0%", "Faltan 1.200", "€1.240,50"]),
        ("tr", ["A, B ve C", "A, B, C veya 3 tane daha", "22.", "%12,5", "1.200 tane kaldı", "€1.240,50"]),
        ("zh", ["A、B和C", "A、B、C或另外 3 个", "第 22 名", "12.5%", "还剩 1,200 项", "€1,240.50"]),
    ],
)
def test_lists_and_numbers_follow_the_language(code, expected):
    price = replace(laptop_study().attribute("Price"), values={"Aster": 1240.5, "Birch": 950})
    with use_language(code):
        left = ngettext("{count} still to tap", "{count} still to tap", 1200)
        lists = listed(list("ABC")), listed(list("ABCDEF"), "or")
        assert [*lists, ordinal(22), percent(0.125), left, price.amount(1240.5)] == expected


def test_english_ordinals_and_spanish_plurals():
    assert " ".join(map(ordinal, (1, 2, 3, 4, 11, 12, 13, 21, 111))) == "1st 2nd 3rd 4th 11th 12th 13th 21st 111th"
    with use_language("es"):
        assert [ngettext("{count} still to tap", "{count} still to tap", n) for n in (1, 2)] == ["Falta 1", "Faltan 2"]


def test_names_and_amounts_stay_whole_in_a_right_to_left_sentence():
    with use_language("fa"):
        assert text_direction() == "rtl"
        assert marked(_("Welcome, {name}", name="R2 {x} (۳)")) == "[R2 {x} (۳)]، خوش آمدید"
        assert "[€1,240]" in marked(tradeoff_row(2, laptop_study().ranked_scale("Me", "Price")))
        assert marked(listed(["A 1", "B 2"], "or")) == "[A 1] یا [B 2]"
    assert (text_direction(), _("Welcome, {name}", name="{x}")) == ("ltr", "Welcome, {x}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Café 北京 (2)", "Café 北京 (2)"),
        ("", ""),
        ("אלון 2", "[אלון 2]"),
        ("٣", "[٣]"),
        ("North\u200f", "[North\u200f]"),
        ("\u202eNorth", "North"),
        ("\u2069North\u2067", "North"),
        ("\u2067אלון", "[אלון]"),
        ("אלון\u2069\u202b!", "[אלון!]"),
        ("אלון\n\nברוש\u2029", "[אלון]\n\n[ברוש]"),
        ("\u2068אלון\u2069 and \u2068ברוש\u2069", "[אלון] and [ברוש]"),
        ("\u2068אלון\u2069 ברוש", "[[אלון] ברוש]"),
    ],
)
def test_a_name_cannot_reorder_an_english_sentence(text, expected):
    assert marked(isolated(text)) == expected


def test_visitors_at_the_same_moment_each_get_their_own_language():
    study, all_inside = small_study(), Barrier(len(languages()))

    def sentence(code):
        with use_language(code):
            all_inside.wait(30)
            return describe(study.expert("Logistics").answers["Speed"][0], study.ranked_scale("Logistics", "Speed"))

    with ThreadPoolExecutor(all_inside.parties) as pool:
        sentences = dict(zip(languages(), pool.map(sentence, languages()), strict=True))
    assert len(set(sentences.values())) == len(languages())
    assert sentences["en"] == (
        "On Speed, chose North for certain over an 83% chance of River (otherwise the worst imaginable Speed)"
    )


def test_the_useless_end_can_be_pictured():
    judged, measured = (laptop_study().ranked_scale("Me", name) for name in ("Keyboard", "Price"))
    last = judged.holders[1][0]
    assert option(0, judged) == "the worst imaginable Keyboard"
    assert useless_note(judged) == f"worse than {last}, and worth nothing to you"
    judged, measured = (
        replace(scale, attribute=replace(scale.attribute, useless_description="a deal-breaker"))
        for scale in (judged, measured)
    )
    assert option(0, judged) == "a deal-breaker"
    assert (option(0, measured), useless_note(measured)) == ("€2,150", "a deal-breaker")


CHEAP, GOOD = "Price €950 with Keyboard like Damson's", "Price €1,240 with Keyboard like Birch's"


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("first", f"Chose {CHEAP} over {GOOD}"),
        ("second", f"Chose {GOOD} over {CHEAP}"),
        ("same", f"Found {CHEAP} about as good as {GOOD}"),
        ("skip", f"Skipped the choice between {CHEAP} and {GOOD}"),
    ],
)
def test_a_tradeoff_reads_the_same_once_it_is_set_aside(choice, expected):
    study = laptop_study().with_elicitation(tradeoffs=1).with_answer("Me", PRICE_OR_KEYBOARD, choice)
    assert [given.text for given in study.responses("Me")] == [expected]
    study = set_aside_responses(study, study.responses("Me"), "A test")
    assert [(given.text, given.is_set_aside) for given in study.responses("Me")] == [(expected, True)]


def test_an_invitation_says_what_is_to_come_in_each_language():
    study, link = grouped_list_study(), "https://example.org/?token=abc"
    assert "You will put some lists in order. " in invitations.open_invitation(study, link).text
    for code in TRANSLATED:
        for write in (invitations.invitation, invitations.reminder):
            english = write(study, study.experts[0], link)
            with use_language(code):
                letter = write(study, study.experts[0], link)
            assert set(letter.paragraphs) & set(english.paragraphs) == {link}
            assert "Barriers" in letter.subject != english.subject
