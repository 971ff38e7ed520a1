"""What every operation gets from the generated types: keywords, warnings and errors that name options."""

import inspect

import pytest

import isomac
from isomac import dicom, tables


def test_a_leak_is_a_warning_at_the_caller_s_line(key, tmp_path):
    (tmp_path / "in.csv").write_text("id,mail\n1,ann@example.org\n")
    with pytest.warns(isomac.IsomacWarning) as caught:
        tables.pseudonymize(tmp_path / "in.csv", tmp_path / "out.csv", columns="id", key=key)
    (leak,) = [warning for warning in caught if '"mail"' in str(warning.message)]
    assert leak.filename == __file__


def test_an_error_names_its_option_as_python_spells_it(key, tmp_path):
    with pytest.raises(isomac.Error, match="`expires_in`") as caught:
        isomac.sign_request("azure-apim", "a2V5", key_id="id")
    assert caught.value.options == ("expires_in", "expires_at")
    (tmp_path / "in.csv").write_text("a;b,c\n1;2,3\n")
    with pytest.raises(isomac.InputError) as caught:
        tables.pseudonymize(tmp_path / "in.csv", tmp_path / "out.csv", all=True, key=key)
    assert caught.value.options == ("input.delimiter",)


def test_options_show_in_help_and_a_misspelled_one_is_refused(key):
    assert inspect.signature(dicom.deidentify).parameters["retain"].default is None
    assert "modalities: " in dicom.deidentify.__doc__
    with pytest.raises(TypeError, match="'retian'"):
        dicom.deidentify(key, "in", "out", retian="uids")


def test_a_later_field_leaves_a_result_as_it_was_released():
    assert isomac.ColumnReport("id", "keep", 0, 0, None).missing == 0
    assert len({dicom.DeidentifiedFile("a.dcm", None, None, "1.2") for _ in range(2)}) == 1
