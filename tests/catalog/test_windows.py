"""What Windows does otherwise, simulated: it neither deletes nor replaces an open file, and scanners hold files."""

import io
import os
import socket
import tempfile
import threading
import time
from pathlib import Path

import pytest
from django.core.cache import caches

from catalog import serving
from catalog.importing import jobs
from catalog.importing.progress import ProgressFiles
from catalog.importing.staging import Staging
from catalog.models import ImportJob, Part
from catalog.spreadsheets import limits


@pytest.fixture
def temporary_folder(monkeypatch, tmp_path):
    """Empty afterwards only if every file in it was closed before it was deleted."""
    files, open_file, unlink = [], Path.open, os.unlink

    def opening(path, *args, **kwargs):
        files.append(open_file(path, *args, **kwargs))
        return files[-1]

    def unlinking(path, **options):
        if any(not file.closed and Path(file.name).name == Path(path).name for file in files):
            raise PermissionError(13, "The file is being used by another process", str(path))
        unlink(path, **options)

    monkeypatch.setattr(Path, "open", opening)
    monkeypatch.setattr(os, "unlink", unlinking)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def named(content):
    file = io.BytesIO(content)
    file.name = "list.csv"
    return file


@pytest.mark.parametrize("header", [b"", b"designation\n", b"name;designation\n"])
def test_batch_file_past_the_limit_is_refused_and_cleaned_up(client, temporary_folder, header):
    line = b"a;W45x2x21\n" if b";" in header else b"W45x2x21\n"
    response = client.post("/batch/", {"text": "", "file": named(header + line * 2500)})
    assert ("at most 2000" in response.text, list(temporary_folder.iterdir())) == (True, [])


def test_import_that_stops_half_way_through_its_file_is_cleaned_up(client_of, temporary_folder, monkeypatch):
    client = client_of("engineer")
    client.post("/imports/", {"file": named(b"part_number\n" + b"1\n" * 200)}, follow=True)
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    monkeypatch.setattr(jobs, "count_data_rows", lambda source, layout: 0)
    page = client.post(f"{ImportJob.objects.get().get_absolute_url()}columns/", {"part_number": 0}, follow=True)
    assert ("Split the list" in page.text, list(temporary_folder.iterdir())) == (True, [])


@pytest.fixture
def progress(tmp_path):
    return ProgressFiles(str(tmp_path / "progress"), {})


def test_a_reader_never_misses_progress_that_is_being_written(progress, monkeypatch):
    for name in ("rename", "replace"):
        monkeypatch.delattr(os, name)
    progress.set(1, 0.25, 60)
    writer = threading.Thread(target=lambda: [progress.set(1, 0.25, 60) for _ in range(1000)])
    writer.start()
    seen = {progress.get(1) for _ in range(1000)}
    writer.join()
    assert seen == {0.25}


def test_progress_ends_by_silence_but_not_because_its_file_is_held(progress, monkeypatch):
    def held(path):
        raise PermissionError

    progress.set(1, 0.5, -1)
    progress.set(2, 0.5, 60)
    assert [progress.get(key) for key in (1, 2, 3)] == [None, 0.5, None]
    monkeypatch.setattr(Path, "read_bytes", held)
    assert progress.get(2) == 0
    os.utime(progress.folder / "2.txt", (0, time.time() - 3600))
    assert progress.get(2) is None


def test_heartbeat_outlives_a_failed_write(monkeypatch):
    beats, second = [], threading.Event()

    def write(*arguments):
        beats.append(arguments)
        if len(beats) == 1:
            raise PermissionError
        second.set()

    monkeypatch.setattr(type(caches["progress"]), "set", write)
    with jobs._heartbeat(1):
        assert second.wait(60)


@pytest.mark.parametrize("state", ["importing", "checking"])
def test_once_the_page_has_said_that_nothing_was_saved_nothing_is(client_of, users, monkeypatch, state):
    job = ImportJob.objects.create(
        user=users["engineer"], file_name="a.csv", state=state, language="en", layout={"encoding": None}
    )
    job.chunks.create(data=b"part_number\n1")
    add, pages = Staging.add, []

    def add_in_silence(staging, rows):
        caches["progress"].delete(job.pk)
        pages.append(client_of("engineer").get(job.get_absolute_url()).text)
        add(staging, rows)

    monkeypatch.setattr(Staging, "add", add_in_silence)
    jobs.run(job.pk)
    assert "nothing of it was saved" in pages[0]
    assert (Part.objects.count(), ImportJob.objects.get().state, job.chunks.count()) == (0, "failed", 1)


def test_port_in_use_is_noticed_though_waitress_would_share_it(monkeypatch):
    monkeypatch.setattr(serving, "create_server", None)
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(OSError, match="address"):
        serving.listen("127.0.0.1", taken.getsockname()[1])
