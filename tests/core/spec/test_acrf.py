import os

from studydesk.core.progress import silent
from studydesk.core.spec.sources.acrf import read_acrf

XFDF = '<xfdf><annots><freetext page="0"><contents>{}</contents></freetext></annots></xfdf>'


def test_an_acrf_is_read_once_until_it_changes_even_to_the_same_size_and_time(tmp_path):
    path = tmp_path / "acrf.xfdf"
    path.write_text(XFDF.format("AETERM"))
    first, status = read_acrf(path, silent), path.stat()
    assert read_acrf(path, silent) is first
    path.write_text(XFDF.format("MHTERM"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert [each.text for each in read_acrf(path, silent).annotations] == ["MHTERM"]
