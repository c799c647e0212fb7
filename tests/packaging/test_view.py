"""The page of --view, used in a browser."""
import numpy as np
from browser import Browser
from frames import BOX_DEPTH, frame
from selenium.webdriver import Keys
from support import Case, depthmend, new_folder

NAME = "<img src=x onerror=alert(1)><!--<script>&amp;'{{content}}$1é.npy"
RESTORE = ["restore", "--depth", NAME, "--guide", "color.npy", "--input-scale", 1000]


def sides(picture):
    """Of a canvas that is higher than it is wide."""
    return np.array_split(picture, 2)


def changed(before, after):
    """The share of pixels that differ clearly."""
    return (abs(before - after).max(axis=-1) > 12).mean()


def drawn(picture):
    return (picture.max(axis=-1) > 60).mean()


def centre_of(channel, picture, top=0):
    """The x and y of the middle of what is mostly red (0) or green (1)."""
    rows, columns = np.nonzero((picture[..., channel] > 1.8 * picture[..., 1 - channel])
                               & (picture[..., channel] > 1.8 * picture[..., 2]))
    return int(np.median(columns)), top + int(np.median(rows))


class Page(Case):
    @classmethod
    def setUpClass(cls):
        cls.folder = new_folder()
        cls.input = frame(48, 36)[0].round()
        np.save(cls.folder / NAME, cls.input)
        np.save(cls.folder / "color.npy", frame(96, 72)[1])
        depthmend(*RESTORE, "--output-scale", 1000, "--output", "result.npy", "--uncertainty",
                  "bounds.npy", "--view", "page.html", cwd=cls.folder)
        cls.result = np.load(cls.folder / "result.npy")
        cls.bounds = np.load(cls.folder / "bounds.npy")
        cls.page = Browser()
        cls.addClassCleanup(cls.page.driver.quit)

    def open(self, name="page.html", **window):
        self.page.open(self.folder / name, **window)
        return self.page

    def tearDown(self):
        self.assertEqual([], self.page.errors())
        requests = self.page.requests()
        self.assertEqual([], [url for url in requests if not url.startswith(
            (self.folder.as_uri(), "blob:", "data:", "chrome:"))])

    def check_readout(self):
        """Holds what the page says of the pixel that is pointed at to the files."""
        x, y, measured, restored, bound = (
            float(self.page[f"#{name}"].get_property("value") or "nan")
            for name in ["column", "row", "input-depth", "result-depth", "bound"])
        x, y = int(x), int(y)
        self.assertEqual(self.result[y, x], restored)
        self.assertAlmostEqual(restored, float(self.page["#result-depth"].text.split()[0]),
                               delta=0.01)
        np.testing.assert_equal(measured, self.input[y // 2, x // 2] or np.nan)
        self.assertTrue(self.bounds[y, x] <= bound <= 1.01 * self.bounds[y, x])
        return x, y

    def test_it_draws_both_sides_in_every_colouring_and_names_stay_text(self):
        page = self.open()
        self.assertTrue(any(url.endswith("page.html") for url in page.requests()))
        self.assertEqual(NAME, page["#name"].text)
        self.assertIn(NAME, page.driver.title)
        self.assertEqual(0, page.script("return document.images.length"))
        pictures = [page.picture()]
        for colouring in ["shading", "depth", "uncertainty"]:
            page.choose(colouring)
            picture = page.picture()
            for earlier in pictures:
                self.assertGreater(changed(earlier, picture), 0.1, colouring)
            pictures.append(picture)
        noisy, smooth = sides(pictures[1])
        self.assertGreater(min(drawn(noisy), drawn(smooth)), 0.3)
        self.assertGreater(abs(np.diff(noisy, axis=1)).mean(),
                           1.5 * abs(np.diff(smooth, axis=1)).mean())

    def test_both_sides_turn_by_mouse_and_by_keys_and_a_divider_slides(self):
        page = self.open()
        start = page.picture()
        for turn in [lambda: page.trace((5, 100), (60, 110)),
                     lambda: page["#canvas"].send_keys(Keys.LEFT * 3),
                     lambda: page["#canvas"].send_keys("--")]:
            turn()
            for before, after in zip(sides(start), sides(page.picture())):
                self.assertGreater(changed(before, after), 0.1)
            page["#canvas"].send_keys(Keys.HOME)
            self.assertLess(changed(start, page.picture()), 0.02)
        page.choose("divided")
        halves = page.picture()
        middle = halves.shape[1] // 2
        page.trace((middle, len(halves) // 2), (2 * middle - 1, len(halves) // 2))
        slid = page.picture()
        self.assertLess(changed(halves[:, :middle - 20], slid[:, :middle - 20]), 0.02)
        self.assertGreater(changed(halves[:, middle + 20:], slid[:, middle + 20:]), 0.1)

    def test_pointing_and_a_line_give_the_depths_of_the_files(self):
        page = self.open()
        above, below = sides(page.picture())
        box = centre_of(0, below, len(above))
        for point in [centre_of(0, above), box]:
            page.trace(point, pressed=False)
            x, y = self.check_readout()
            self.assertLess(np.hypot(x - 0.35 * 96, y - 0.4 * 72), 4)
            self.assertAlmostEqual(BOX_DEPTH, self.result[y, x], delta=15)
        page["#column"].send_keys(Keys.CONTROL + "a" + Keys.NULL + "72" + Keys.TAB + "50\t")
        self.assertEqual((72, 50), self.check_readout())
        self.assertEqual("hole", page["#input-depth"].text)

        page.choose("line")
        page.trace(box, (box[0] + 60, box[1]), (box[0] + 120, box[1]))
        end = self.check_readout()
        self.assertIn(f"to ({end[0]}, {end[1]})", page["#profile-caption"].text)
        self.assertAlmostEqual(BOX_DEPTH, float(page["#profile-low"].text.split()[0]), delta=40)
        self.assertGreater(float(page["#profile-high"].text.split()[0]), 2150)

        page["#column"].send_keys(Keys.CONTROL + "a" + Keys.NULL + "10" + Keys.TAB + "30\t")
        page["#canvas"].send_keys(Keys.ENTER + Keys.SHIFT + Keys.RIGHT * 2 + Keys.NULL + Keys.ENTER)
        self.assertIn("From (10, 30) to (30, 30)", page["#profile-caption"].text)
        for curve, depths in [("input", self.input[15, np.arange(10, 31) // 2]),
                              ("result", self.result[30, 10:31])]:
            points = page[f"#profile-{curve}"].get_attribute("d")[1:].removesuffix("h0").split()
            heights = [float(point.split(",")[1]) for point in points]
            self.assertLess(np.corrcoef(heights, depths)[0, 1], -0.99999)

    def test_the_slider_hides_what_its_flag_would(self):
        page = self.open()
        before = sides(page.picture())
        page["#limit"].send_keys(Keys.HOME + Keys.PAGE_UP)
        after = sides(page.picture())
        self.assertEqual(0, changed(before[0], after[0]))
        depthmend(*RESTORE, *page["#flag"].text.split(), "--output", "kept.npy", cwd=self.folder)
        holes = np.isnan(np.load(self.folder / "kept.npy")).mean()
        self.assertTrue(0.02 < holes < 0.98, holes)
        self.assertEqual(f"hides {100 * holes:.3g}%", page["#hidden-share"].text)
        self.assertAlmostEqual(1 - holes, drawn(after[1]) / drawn(before[1]), delta=0.15)

    def test_on_a_phone_everything_fits_and_a_finger_turns_and_points(self):
        page = self.open(width=360, height=700, phone=True)
        self.assertEqual([360, 360], page.script(
            "return [document.documentElement.scrollWidth, panel.scrollWidth]"))
        above, below = sides(page.picture())
        self.assertGreater(min(drawn(above), drawn(below)), 0.25)
        page.trace(centre_of(0, below, len(above)), device="touch")
        self.assertAlmostEqual(BOX_DEPTH, self.result[self.check_readout()[::-1]], delta=15)
        page.trace((100, 100), (130, 100), (160, 100), device="touch")
        self.assertGreater(changed(below, sides(page.picture())[1]), 0.1)

    def test_a_sequence_without_guides_plays_its_first_30_frames(self):
        (self.folder / "take").mkdir()
        for number in range(33):
            np.save(self.folder / f"take/{number}.npy", frame(48, 36, number)[0])
        depthmend("batch", "--depth", "take", "--output", "out", "--preset", "fast", "--view",
                  "take.html", cwd=self.folder)
        page = self.open("take.html")
        self.assertIn("30 of 33 frames", page["#notes"].text)
        self.assertFalse(page["input[value=guide]"].is_enabled())
        page.choose("depth")
        first = page.picture()
        page["#frame"].send_keys(Keys.END)
        self.assertIn("29", page["#name"].text)
        self.assertGreater(changed(first, page.picture()), 0.05)
        page["#play"].click()
        page.wait_until(lambda: page["#frame-number"].text not in ["30 / 30", "1 / 30"])

    def test_a_noisy_vga_frame_of_floats_is_under_3_mb(self):
        depth, guide = frame(640, 480)
        np.save(self.folder / "vga.npy", depth / 1000)
        np.save(self.folder / "vga-color.npy", guide)
        depthmend("restore", "--depth", "vga.npy", "--guide", "vga-color.npy", "--output",
                  "vga-out.npy", "--view", "vga.html", cwd=self.folder)
        self.assertLess((self.folder / "vga.html").stat().st_size, 3_000_000)

    def test_it_says_when_webgl_is_missing(self):
        plain = Browser("--disable-3d-apis")
        self.addCleanup(plain.driver.quit)
        plain.open(self.folder / "page.html")
        self.assertIn("needs WebGL", plain["body"].text)
        self.assertFalse(plain["#canvas"].is_displayed())
