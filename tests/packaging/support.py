"""What the packaging tests share: the release's files, a scratch folder, and a built consumer."""
import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
VERSION = re.search(r"<version>(.*?)<", (ROOT / "pom.xml").read_text()).group(1)
GROUP = Path("io/github/depthmend")
RELEASE = ROOT / "dist/repository"
COMMAND_LINE = ROOT / "dist/depthmend.jar"
PLATFORMS = ["linux-x86_64", "linux-arm64", "windows-x86_64"]
MAVEN = ["mvn", "--batch-mode", "--quiet"]

SCRATCH = Path(tempfile.mkdtemp(prefix="depthmend-packaging-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)


def new_folder(prefix="case"):
    return Path(tempfile.mkdtemp(prefix=prefix, dir=SCRATCH))


def run(*command, cwd=SCRATCH, env=None, status=0):
    """Runs a command, with `env` added to the environment, and requires its exit status."""
    done = subprocess.run(
        [str(word) for word in command], cwd=cwd, env={**os.environ, **(env or {})},
        stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
        timeout=900)
    if done.returncode != status:
        raise AssertionError(
            f"{command} exited with {done.returncode}:\n{done.stdout[-4000:]}{done.stderr[-4000:]}")
    return done


def release_jar(classifier=None, artifact="depthmend"):
    name = "-".join(filter(None, [artifact, VERSION, classifier]))
    return RELEASE / GROUP / artifact / VERSION / f"{name}.jar"


def native_library(platform):
    """Unpacks the one library of a platform's jar."""
    with zipfile.ZipFile(release_jar(platform)) as jar:
        (entry,) = [name for name in jar.namelist() if re.search(r"\.(so[.\d]*|dll)$", name)]
        return Path(jar.extract(entry, new_folder()))


def c_library_folder():
    """Builds the C library, one test process at a time."""
    build = ROOT / "build/test/plain"
    build.mkdir(parents=True, exist_ok=True)
    run("flock", build, "cmake", "-S", ROOT, "-B", build)
    run("flock", build, "cmake", "--build", build, "--target", "depthmend")
    return build


def repository_without_depthmend():
    """A local Maven repository that shares the user's downloads, but none of our artifacts."""
    repository = new_folder("repository")
    source, target = Path.home() / ".m2/repository", repository
    for part in GROUP.parts:
        target.mkdir(exist_ok=True)
        for entry in source.glob("*"):
            if entry.name != part:
                (target / entry.name).symlink_to(entry)
        source, target = source / part, target / part
    return repository


def build_consumer(repository):
    """Builds the example application outside the checkout, and returns its target folder."""
    project = shutil.copytree(HERE / "consumer", new_folder() / "consumer")
    run(*MAVEN, f"-Dmaven.repo.local={repository}", f"-Ddepthmend.version={VERSION}", "package",
        cwd=project)
    return project / "target"


@functools.cache
def repository_with_release():
    repository = repository_without_depthmend()
    shutil.copytree(RELEASE / GROUP, repository / GROUP)
    return repository


@functools.cache
def release_consumer():
    return build_consumer(repository_with_release())


def depthmend(*arguments, cwd, heap="1g"):
    """Runs the released command line, tuned for a short run."""
    return run("java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", f"-Xmx{heap}", "-jar",
               COMMAND_LINE, *arguments, cwd=cwd, env={"LC_ALL": "C.UTF-8"})


def jars_of(consumer):
    return [consumer / "consumer.jar", *sorted(consumer.glob("dependency/*.jar"))]


def search_path(jars):
    return os.pathsep.join(map(str, jars))


def example(*flags, jars=None, java="java"):
    """The command that runs the example from the class path."""
    return [java, *flags, "-cp", search_path(jars or jars_of(release_consumer())),
            "example.Restore"]


class Case(unittest.TestCase):
    def assert_native(self, done):
        self.assertIn("backend NATIVE", done.stdout, done.stderr)
        self.assertEqual("", done.stderr)

    def assert_falls_back(self, done, *causes):
        self.assertIn("backend JAVA", done.stdout)
        self.assertEqual(1, done.stderr.count("WARNING"), done.stderr)
        for cause in causes:
            self.assertIn(str(cause), done.stderr)
