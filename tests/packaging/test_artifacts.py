"""What is in the release's jars, and what their libraries need and offer."""
import re
import zipfile

from support import (COMMAND_LINE, PLATFORMS, ROOT, Case, native_library, release_jar, run)

LINUX = [platform for platform in PLATFORMS if platform.startswith("linux")]


def entries(jar):
    with zipfile.ZipFile(jar) as archive:
        return archive.namelist()


def elf_exports(platform):
    listing = run("nm", "-D", "--defined-only", "-j", native_library(platform)).stdout
    return set(listing.split())


def describe_dll():
    return run("x86_64-w64-mingw32-objdump", "-p", native_library("windows-x86_64")).stdout


class Artifacts(Case):
    def test_libraries_have_sources_and_javadoc_of_the_public_api_only(self):
        for artifact in ["depthmend", "depthmend-io", "depthmend-recordings"]:
            sources = entries(release_jar("sources", artifact))
            self.assertIn("module-info.java", sources)
            pages = entries(release_jar("javadoc", artifact))
            self.assertIn("index.html", pages)
            self.assertEqual([], [page for page in pages if "/internal/" in page])

    def test_api_jar_has_no_native_library(self):
        self.assertEqual([], [name for name in entries(release_jar()) if "jnidepthmend" in name])

    def test_command_line_has_every_native_library(self):
        found = [name.split("/")[-2] for name in entries(COMMAND_LINE) if "jnidepthmend" in name]
        self.assertCountEqual(PLATFORMS, found)

    def test_licences_travel_with_the_libraries(self):
        licences = re.findall(r"[\w.-]+\.txt", (ROOT / "NOTICE").read_text())
        self.assertIn("GCC-exception-3.1.txt", licences)
        for jar in [COMMAND_LINE, release_jar(None, "depthmend-io"), *map(release_jar, PLATFORMS)]:
            for name in ["LICENSE", "NOTICE", *(f"licenses/{name}" for name in licences)]:
                self.assertIn(f"META-INF/{name}", entries(jar), jar)

    def test_linux_needs_nothing_newer_than_the_documented_glibc(self):
        documented = re.search(r"glibc 2\.(\d+) or later", (ROOT / "docs/install.md").read_text())
        for platform in LINUX:
            needs = run("readelf", "-dVW", native_library(platform)).stdout
            minors = [int(minor) for minor in re.findall(r"Name: GLIBC_2\.(\d+)", needs)]
            self.assertLessEqual(max(minors), int(documented.group(1)))
            self.assertNotIn("GLIBC_ABI", needs)
            # 4.8 is the GCC of the systems that have glibc 2.17.
            self.assertNotRegex(needs, r"Name: GCC_([5-9]|\d\d|4\.9)")
            for library in re.findall(r"NEEDED.*\[(.*)\]", needs):
                self.assertRegex(library, r"^(lib(c|m|dl|pthread|gcc_s)\.so|ld-linux)")

    def test_linux_exports_only_entry_points(self):
        for platform in LINUX:
            exports = elf_exports(platform)
            others = {name for name in exports if not name.startswith("Java_")}
            self.assertEqual({"JNI_OnLoad", "JNI_OnUnload"}, others)
            self.assertTrue(any("depthmend_1process" in name for name in exports))

    def test_windows_exports_what_linux_does(self):
        table = describe_dll().split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
        self.assertEqual(elf_exports("linux-x86_64"), set(re.findall(r"\] (\w+)", table)))

    def test_windows_imports_only_its_own_dlls(self):
        imports = {name.lower() for name in re.findall(r"DLL Name: (\S+)", describe_dll())}
        self.assertIn("kernel32.dll", imports)
        self.assertLessEqual(imports, {"kernel32.dll", "msvcrt.dll", "psapi.dll"})
