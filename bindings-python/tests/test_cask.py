import pytest

import isomac
from isomac import cask


def test_a_new_key_is_found_in_a_folder_and_shown_nowhere(tmp_path):
    new = cask.generate("TEST", data="ABCD")
    (tmp_path / "settings.py").write_text(f"\nKEY = '{new.secret}'\n")
    report = cask.scan(tmp_path)
    (finding,) = report.findings
    assert (finding.path, finding.line, finding.column) == (str(tmp_path / "settings.py"), 2, 8)
    assert finding.fingerprint == cask.inspect(new.secret).fingerprint == isomac.Key.text(new.secret).fingerprint
    assert new.secret[:20] not in repr(new) + repr(report)


def test_an_unreadable_path_is_not_a_clean_scan(tmp_path):
    with pytest.raises(isomac.FileError):
        cask.scan([tmp_path / "absent"])


def test_new_secrets_differ():
    assert len({isomac.Key.base64(isomac.new_secret()).expose() for _ in range(3)}) == 3
