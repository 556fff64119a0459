"""fmt 9 forgives includes that fmt 11 does not, so a build on Debian 12 would not show them."""
from test_folders import ROOT, SOURCE_FOLDERS


def test_sources_include_what_fmt_11_needs():
    paths = [path for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp")]
    assert paths
    for path in paths:
        text = path.read_text()
        assert "<fmt/core.h>" not in text, f"{path} needs fmt/format.h in its place"
        assert "fmt::join" not in text or "<fmt/ranges.h>" in text, f"{path} needs fmt/ranges.h"
