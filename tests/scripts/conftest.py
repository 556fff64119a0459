import json
import sys
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
sys.path.insert(0, str(SCRIPTS))


@pytest.fixture
def scripts():
    return SCRIPTS


@pytest.fixture
def save(tmp_path):
    """Writes documents to files, and returns their paths."""
    def save_all(*contents):
        paths = [tmp_path / f"{index}.json" for index in range(len(contents))]
        for path, content in zip(paths, contents):
            path.write_text(json.dumps(content))
        return list(map(str, paths))

    return save_all
