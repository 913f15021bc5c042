def test_info_shows_what_was_read(command):
    result = command("landscape", "info", "chitwan")
    assert result.status == 0
    assert "1,110 km²" in result.out
    assert "approximate" in result.out


def test_convert_writes_a_map_that_info_reads(command):
    assert (
        command("landscape", "convert", "gradient:8x8", "out/a.toml", "--cell-m", "500").status == 0
    )
    assert "4 rows × 4 columns of 500 m" in command("landscape", "info", "out/a.toml").out


def test_download_from_a_file_that_is_no_archive_exits_2(command, tmp_path):
    (tmp_path / "a.zip").write_text("<html>")
    result = command("landscape", "download", "chitwan-2015", "--from", "a.zip")
    assert (result.status, result.err) == (
        2,
        "Error: a.zip is not a whole zip archive. Download it again.\n",
    )
