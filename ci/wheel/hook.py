"""Builds the program for a wheel. Hatchling runs this for `make wheel`, and for pip or uv given the source."""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def pkg_config(*arguments: str) -> str:
    return subprocess.check_output([os.environ.get("PKG_CONFIG", "pkg-config"), *arguments], text=True).strip()


class Library(NamedTuple):
    name: str
    module: str
    archive_name: str

    def archive(self) -> Path:
        return Path(pkg_config("--variable=libdir", self.module)) / self.archive_name

    def notice(self) -> Path | None:
        """Its licence, where Debian, Fedora or Homebrew put it."""
        prefix = Path(pkg_config("--variable=prefix", self.module))
        patterns = [
            f"share/doc/lib{re.sub('^lib', '', self.name)}-dev/copyright",
            f"share/licenses/{self.name}*/LICEN[CS]E*",
        ]
        if self.name in prefix.parts:  # as in Cellar/jansson/2.14, which it shares with no other package
            patterns += ["LICEN[CS]E*", "License"]
        return next((path for pattern in patterns for path in sorted(prefix.glob(pattern))), None)


LIBRARIES = (
    Library("libyaml", "yaml-0.1", "libyaml.a"),
    Library("pcre2", "libpcre2-8", "libpcre2-8.a"),
    Library("jansson", "jansson", "libjansson.a"),
)


def platform_tag() -> str:
    """It promises no more than this machine. On Linux, `make wheel` has auditwheel work out a wider one."""
    if sys.platform == "darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


class ProgramHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        stage = Path(self.scratch.name)
        self.run("sh", "ci/dependencies.sh", "--check", "build")
        flags = [self.link(library, build_data["extra_metadata"]) for library in LIBRARIES]
        jobs = f"-j{os.cpu_count() or 1}"
        self.run("make", "-s", jobs, "wheel-contents", f"WHEEL_STAGE={stage}", f"WHEEL_LIBRARIES={' '.join(flags)}")
        build_data["shared_scripts"] = {str(path): path.name for path in (stage / "bin").iterdir()}
        data = (path for path in (stage / "share").rglob("*") if path.is_file())
        build_data["shared_data"] = {str(path): str(path.relative_to(stage)) for path in data}
        build_data["tag"] = f"py3-none-{platform_tag()}"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def run(self, *command: str) -> None:
        if subprocess.run(command, cwd=self.root, check=False).returncode:
            sys.exit("knockon could not be built; the lines above say why.")

    def link(self, library: Library, metadata: dict[str, str]) -> str:
        """The linker's arguments for a library. One that goes into the program brings its notice along."""
        archive, notice = library.archive(), library.notice()
        if archive.exists() and notice:
            metadata[str(notice)] = f"{library.name}.txt"
            return str(archive)
        # Some systems ship no archives. The shared library will do for a wheel that stays on this machine.
        if os.environ.get("WHEEL_MUST_STAND_ALONE"):
            sys.exit(f"A wheel for other machines needs {archive} and the licence of {library.name}.")
        return pkg_config("--libs", library.module)
