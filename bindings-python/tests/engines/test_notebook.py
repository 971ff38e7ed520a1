import hmac
from pathlib import Path

import nbclient
import nbformat

NOTEBOOK = Path(__file__).parents[3] / "examples/notebook/join.ipynb"
SECRET = "a secret of thirty-two characters"


def test_the_notebook_joins_two_messy_files(tmp_path, monkeypatch):
    monkeypatch.setenv("ISOMAC_KEY", SECRET)
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(joined[['ssn', 'result']].to_csv(index=False))"))
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)

    first, second = (hmac.digest(SECRET.encode(), ssn, "sha256").hex()[:20] for ssn in (b"900112222", b"900334444"))
    printed = notebook.cells[-1].outputs[0].text.split()
    assert printed == ["ssn,result", f"{first},5.4", f"{first},5.9", f"{second},6.1"]
    shown = str([cell.get("outputs") for cell in notebook.cells])
    assert not [text for text in ("900-11", "900112222", "Müller", "example.com", SECRET) if text in shown]
