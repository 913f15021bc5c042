import os
import signal
import subprocess
import sys
import time

import pytest

import wildrange
from wildrange import InputError, InputWarning

SLOW = {"noise": 1, "seconds": 0.1, "years": 200}
COMMAND = [sys.executable, "-m", "wildrange", "run", "walk", "--replicates", "40", "--seed", "1"]
COMMAND += [f"--set={name}={value}" for name, value in SLOW.items()]


def files(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return files(
        wildrange.run("walk", SLOW, replicates=40, seed=1, out=tmp_path_factory.mktemp("a")).folder
    )


def stored_runs(out):
    journal = out / "unfinished" / "journal.jsonl"
    return journal.read_bytes().count(b"\n") if journal.exists() else 0


def resume(out, capsys):
    """Finish the runs, and check that the stored ones were not done again."""
    left = 40 - stored_runs(out)
    assert 0 < left < 40
    assert not (out / "runs.csv").exists()
    wildrange.run("walk", SLOW, replicates=40, out=out, resume=True, progress=True)
    assert f"{left}/{left}" in capsys.readouterr().err
    return files(out)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_resuming_after_a_signal_gives_the_files_of_an_unbroken_run(
    tmp_path, unbroken, capsys, stop, status
):
    process = subprocess.Popen(
        [*COMMAND, "--jobs", "2", "--out", tmp_path],
        start_new_session=True,
        # A shell's background job, as these tests may be, passes on that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stderr=subprocess.PIPE,
        text=True,
    )
    while stored_runs(tmp_path) < 3 and process.poll() is None:
        time.sleep(0.01)
    os.killpg(process.pid, stop)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == status
    assert resume(tmp_path, capsys) == unbroken


def test_resuming_after_a_full_disk_gives_the_files_of_an_unbroken_run(tmp_path, unbroken, capsys):
    # Past this limit on a file's size, a write is cut short and fails, as on a full disk.
    limited = (
        "import resource, wildrange.cli;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000));"
        "wildrange.cli.main()"
    )
    arguments = [
        sys.executable,
        "-B",
        "-c",
        limited,
        *COMMAND[3:],
        "--jobs",
        "1",
        "--out",
        tmp_path,
    ]
    result = subprocess.run(arguments, capture_output=True, text=True)
    assert (result.returncode, "--resume" in result.stderr, "Traceback" in result.stderr) == (
        1,
        True,
        False,
    )
    assert resume(tmp_path, capsys) == unbroken


def test_the_runs_of_a_worker_that_dies_are_done_again(tmp_path):
    dying = {"noise": 1, "dies_in": 5, "died_flag": str(tmp_path / "died")}
    results = wildrange.run("walk", dying, replicates=12, seed=1, jobs=2)
    assert (tmp_path / "died").exists()
    assert results.series.equals(wildrange.run("walk", {"noise": 1}, replicates=12, seed=1).series)


def test_a_run_that_kills_every_worker_is_recorded_and_resume_tries_it_again(tmp_path):
    dying = {"dies_in": 1, "died_flag": str(tmp_path / "flag")}
    (tmp_path / "flag").mkdir()  # the model cannot make its flag while a folder is in the way
    with pytest.warns(InputWarning, match="1 of 4 runs failed: Its worker died"):
        wildrange.run("walk", dying, replicates=4, jobs=2, out=tmp_path / "a")
    (tmp_path / "flag").rmdir()
    (tmp_path / "flag").touch()
    results = wildrange.run("walk", dying, replicates=4, out=tmp_path / "a", resume=True)
    assert (results.failures, results.runs["final_population"].tolist()) == ([], [100] * 4)


@pytest.mark.parametrize(
    ("parameters", "options", "bonus", "message"),
    [
        ({"gain": 1}, {}, "5", "gain was 0.0 and is now 1.0"),
        ({}, {"seed": 2}, "5", "seed was 1 and is now 2"),
        ({}, {"replicates": 2}, "5", "replicates was 1"),
        ({}, {}, "6", "the file b.txt differs"),
    ],
)
def test_resuming_with_other_settings_is_refused(tmp_path, parameters, options, bonus, message):
    given = {"bonus": tmp_path / "b.txt"}
    given["bonus"].write_text("5")
    before = files(wildrange.run("walk", given, seed=1, out=tmp_path / "a").folder)
    given["bonus"].write_text(bonus)
    with pytest.raises(InputError, match=message):
        wildrange.run("walk", given | parameters, out=tmp_path / "a", resume=True, **options)
    assert files(tmp_path / "a") == before
