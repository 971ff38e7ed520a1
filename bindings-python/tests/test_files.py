import dataclasses
import io
import json
import os
import signal
import threading

import pytest

import isomac


def test_a_folder_of_files_in_one_call(key, expected, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.csv").write_text("SSN;x\n123-45-6789;1\n")
    (tmp_path / "in/b.jsonl").write_text('{"ssn": 123456789}\n')
    seen = []
    report = isomac.pseudonymize_files(
        tmp_path / "in",
        tmp_path / "out",
        columns="ssn:ssn",
        options={"prefix": "P"},
        key=key,
        report=tmp_path / "report.json",
        progress=lambda done, total: seen.append((done, total)),
    )
    pseudonym = "P" + expected("123456789")
    assert (tmp_path / "out/a.csv").read_text() == f"SSN;x\n{pseudonym};1\n"
    assert json.loads((tmp_path / "out/b.jsonl").read_text()) == {"ssn": pseudonym}
    assert dataclasses.asdict(report) == json.loads((tmp_path / "report.json").read_text())
    assert seen[-1][0] == seen[-1][1] > 0


def test_suggested_rules_run(expected, tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("title\nssn|x\n123-45-6789|1\n")
    reading = isomac.InputOptions(delimiter="|", skip_rows=1)
    monkeypatch.setenv("ISOMAC_KEY", "a secret of thirty-two characters")
    rules = isomac.suggest_rules(tmp_path / "a.txt", input_options=reading)
    report = isomac.pseudonymize_files([tmp_path / "a.txt"], tmp_path / "b.csv", rules, input_options=reading)
    assert (report.tables[0].columns[0].action, report.tables[0].rows) == ("pseudonymize", 1)
    assert "6789" not in (tmp_path / "b.csv").read_text()


def test_ctrl_c_stops_a_job_and_leaves_no_output(key, tmp_path):
    os.mkfifo(tmp_path / "endless.csv")

    def feed():
        with open(tmp_path / "endless.csv", "wb", buffering=0) as pipe, pytest.raises(BrokenPipeError):
            pipe.write(b"id,x\n" + b"1,2\n" * 100_000)
            os.kill(os.getpid(), signal.SIGINT)
            while True:
                pipe.write(b"1,2\n" * 1000)

    feeder = threading.Thread(target=feed, daemon=True)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            feeder.start()
            isomac.pseudonymize_files(tmp_path / "endless.csv", tmp_path / "out.csv", columns="id", key=key)
    finally:
        signal.signal(signal.SIGINT, previous)
    feeder.join(60)
    assert os.listdir(tmp_path) == ["endless.csv"]


def test_an_open_file_is_not_read_as_a_list_of_paths(key, tmp_path):
    with pytest.raises(TypeError, match="open file"):
        isomac.pseudonymize_files(io.StringIO("123-45-6789"), tmp_path, all_columns=True, key=key)


def test_a_wrong_progress_argument_stops_the_job_before_it_starts(key, tmp_path):
    (tmp_path / "in.csv").write_text("id\n7\n")
    with pytest.raises(TypeError, match="progress"):
        isomac.pseudonymize_files(tmp_path / "in.csv", tmp_path / "out.csv", columns="id", key=key, progress=True)
    assert not (tmp_path / "out.csv").exists()


def test_an_error_names_the_option_that_settles_it(key, tmp_path):
    (tmp_path / "a.csv").write_text("a;b,c\n1;2,3\n")
    with pytest.raises(isomac.Error, match="is the input option delimiter"):
        isomac.pseudonymize_files(tmp_path / "a.csv", tmp_path / "b.csv", all_columns=True, key=key)
    reading = isomac.InputOptions(delimiter=";")
    report = isomac.pseudonymize_files(
        tmp_path / "a.csv", tmp_path / "b.csv", all_columns=True, key=key, input_options=reading
    )
    assert [column.name for column in report.tables[0].columns] == ["a", "b,c"]
