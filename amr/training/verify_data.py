"""Checks folders of training data against the checksums of data.toml."""

import argparse
import hashlib
import sys
import tomllib
from pathlib import Path

MANIFEST = Path(__file__).with_name("data.toml")


def checksum(folder: Path, parts: list[str]) -> tuple[int, str]:
    """Returns the number of files in these subfolders, and the SHA-256 of what sha256sum prints for them by name."""
    files = (file for part in parts for file in (folder / part).rglob("*") if file.is_file())
    names = sorted(file.relative_to(folder).as_posix() for file in files)
    lines = (f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n" for name in names)
    return len(names), hashlib.sha256("".join(lines).encode()).hexdigest()


def fault(folder: Path, parts: list[str], files: int, sha256: str) -> str | None:
    missing = [part for part in parts if not (folder / part).is_dir()]
    if missing:
        return f"{folder / missing[0]} is missing"
    found_files, found_sha256 = checksum(folder, parts)
    if (found_files, found_sha256) == (files, sha256):
        return None
    return f"expected {files} files with the checksum {sha256}, but found {found_files} with {found_sha256}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path, help="the folder that holds photos/, nuclei/, crowds/ and things/")
    parser.add_argument("--bsds", type=Path, help="BSDS500, which only the default preset needs")
    parser.add_argument("--manifest", type=Path, default=MANIFEST)
    arguments = parser.parse_args()
    failed = 0
    for name, entry in tomllib.loads(arguments.manifest.read_text("utf-8")).items():
        folder = arguments.bsds if name == "bsds500" else arguments.training / name
        if folder is None:
            print(f"{name}: not checked without --bsds")
            continue
        found = fault(folder, entry["parts"], entry["files"], entry["sha256"])
        print(f"{name}: {found or 'ok'}")
        failed += found is not None
    if failed:
        sys.exit(f"Data sets that differ from {arguments.manifest.name}: {failed}")


if __name__ == "__main__":
    main()
