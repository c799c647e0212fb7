"""A newcomer's clone of the last commit: the README's install command, and the launcher."""
import os
import re
import time

from support import (ROOT, Case, build_consumer, example, jars_of, new_folder,
                     repository_without_depthmend, run)


class FreshClone(Case):
    @classmethod
    def setUpClass(cls):
        cls.clone = new_folder() / "my clone"
        run("git", "clone", "--quiet", ROOT.as_uri(), cls.clone)
        cls.repository = repository_without_depthmend()
        cls.env = {
            "CCACHE_BASEDIR": str(cls.clone),
            "MAVEN_OPTS": f"{os.environ.get('MAVEN_OPTS', '')} -Dmaven.repo.local={cls.repository}"}
        cls.link = new_folder() / "dm"
        cls.link.symlink_to(cls.clone / "depthmend")

    def launch(self, *arguments, cwd=None, status=0, **env):
        return run(self.link, *arguments, cwd=cwd or new_folder(), env={**self.env, **env},
                   status=status)

    def test_install_command_serves_a_consumer(self):
        readme = (self.clone / "README.md").read_text()
        command = re.search(r"^ *(.*\bmvn .*\binstall\b.*)$", readme, re.MULTILINE).group(1)
        run("bash", "-c", command, cwd=self.clone, env=self.env)
        done = run(*example(jars=jars_of(build_consumer(self.repository))))
        self.assert_native(done)
        # The host build brings its own copy, so the system's is not needed.
        self.assertRegex(done.stdout, r"mapped .*/depthmend-native-\d+/libgomp")

    def test_launcher_builds_only_after_a_change(self):
        self.launch("info")
        self.assertEqual("", self.launch("info").stderr)
        self.assertTrue((self.clone / "build/launcher/classes.jsa").exists())
        tomorrow = time.time() + 86400
        os.utime(self.clone / "cpp/api/depthmend.cpp", (tomorrow, tomorrow))
        rebuilt, again = self.launch("info"), self.launch("info")
        self.assertIn("building", rebuilt.stderr)
        self.assertEqual(again.stdout, rebuilt.stdout)
        self.assertEqual("", again.stderr)

    def test_launcher_opens_non_ascii_names_in_an_ascii_locale(self):
        folder = new_folder()
        self.launch("demo", "--preset", "fast", "--output", "scène 深度", cwd=folder, LC_ALL="C")
        self.assertTrue((folder / "scène 深度/demo.png").exists())

    def test_launcher_passes_on_the_exit_status(self):
        self.launch("restore", "--no-such-option", status=2)
