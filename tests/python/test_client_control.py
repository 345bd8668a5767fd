"""The Python client's progress, cancelling and life cycle."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version

import egbd
import psutil
import pytest
from daemons import PATIENCE, endless, eventually, listening, private

X = egbd.Ring({"x": 1})


def assert_works(client):
    assert client.egb(X, ["x_0+x_1"]) == ["x_0"]


def start_endless(pool, client):
    running = threading.Event()
    call = pool.submit(client.call, "egb", endless(), progress=lambda _: running.set())
    assert running.wait(PATIENCE)
    return call


def test_an_exception_in_the_progress_callback_cancels(daemon):
    def watch(at):
        if at.basis_size > 0 and at.width >= 4 and at.degree >= 4:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        daemon.client.call("egb", endless(), progress=watch)
    eventually(daemon.idle)
    assert_works(daemon.client)


@pytest.mark.parametrize("progress", [None, lambda _: None], ids=["silent", "watched"])
def test_keyboard_interrupt_cancels(daemon, progress):
    before = daemon.ticks()

    def interrupt():
        eventually(lambda: daemon.ticks() > before + 10)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # `&` would ignore it
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        daemon.client.call("egb", endless(), progress=progress)
    signal.signal(signal.SIGINT, previous)
    eventually(daemon.idle)
    assert_works(daemon.client)


def test_threads_get_their_own_answers(client):
    with ThreadPoolExecutor(8) as pool:
        powers = pool.map(lambda n: client.reduce(X, f"x_3^{n}", [f"x_0-{n % 3}"]), range(1, 100))
        assert list(powers) == [str((n % 3) ** n) for n in range(1, 100)]


def test_closing_ends_the_daemon_and_its_work():
    with ThreadPoolExecutor() as pool, private() as daemon:
        call = start_endless(pool, daemon.client)
        assert_works(daemon.client)
    assert isinstance(call.exception(), egbd.Cancelled)
    assert not psutil.pid_exists(daemon.pid)
    with pytest.raises(egbd.DaemonError, match="closed"):
        assert_works(daemon.client)


def test_a_dead_daemon_is_reported_and_replaced():
    with ThreadPoolExecutor() as pool, private() as daemon:
        assert daemon.client.reduce(X, "x_1", ["x_0-5"]) == "5"
        call = start_endless(pool, daemon.client)
        os.kill(daemon.pid, signal.SIGKILL)
        assert isinstance(call.exception(), egbd.DaemonError)
        # The id of the basis, which the client still holds, must mean nothing to the new daemon.
        other = {"ring": X.to_json(), "polynomial": "x_1", "basis": ["x_0-7"], "keep": True}
        assert daemon.client.call("reduce", other)["remainder"] == "7"
        assert daemon.client.reduce(X, "x_1", ["x_0-5"]) == "5"


def test_a_script_that_never_closes_exits_quietly():
    script = "import egbd; c = egbd.start(); print(c.egb(egbd.Ring({'x': 1}), ['2*x_4']))"
    # This waits for the daemon too, which shares the script's standard error.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"['x_4']\n", b"")


def test_a_missing_binary_is_explained(tmp_path):
    with pytest.raises(egbd.DaemonError, match="cargo install"):
        egbd.start(tmp_path / "egbd")


def test_bad_flags_are_an_error():
    with pytest.raises(egbd.DaemonError, match="status 2"):
        egbd.start(flags=["--no-such-flag"])


def test_another_protocol_version_is_explained(tmp_path):
    mock = tmp_path / "egbd"
    reply = '{"jsonrpc":"2.0","id":1,"result":{"version":"9.0.0","protocol":9}}'
    mock.write_text(f"#!/bin/sh\nread -r _\necho '{reply}'\nread -r _\n")
    mock.chmod(0o755)
    with pytest.raises(egbd.DaemonError, match=r"egbd 9\.0\.0 speaks protocol 9"):
        egbd.start(mock)


def test_the_package_has_the_daemons_version(stdio):
    assert version("egbd") == stdio.client.version


@pytest.mark.parametrize("kind", [private, listening])
def test_an_oversized_request_is_an_error(kind):
    with kind("--max-message-mib", "1") as daemon:
        with pytest.raises(egbd.EgbdError, match="max-message-mib"):
            daemon.client.egb(X, ["x_0+" * 2_000_000 + "1"])
        assert_works(daemon.client)


def test_tokens():
    with listening(token="the-token-of-this-test") as daemon:
        assert_works(daemon.client)
        assert daemon.client.egb(X, ["x_0+x_1"], progress=lambda _: None) == ["x_0"]
        for token in [None, "another"]:
            with pytest.raises(egbd.DaemonError, match="401"):
                egbd.connect(daemon.url, token=token)


def test_an_address_needs_its_scheme(server):
    with pytest.raises(ValueError, match="http://"):
        egbd.connect(server.url.removeprefix("http://"))


def test_only_a_private_daemon_writes_checkpoints(stdio, server, tmp_path):
    with pytest.raises(egbd.InvalidParams, match="checkpoint"):
        server.client.egb(X, ["x_0+x_1"], checkpoint=tmp_path)
    assert not any(tmp_path.iterdir())
    assert stdio.client.egb(X, ["x_0+x_1"], checkpoint=tmp_path) == ["x_0"]
    assert any(tmp_path.iterdir())
