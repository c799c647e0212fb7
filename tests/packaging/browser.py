"""Headless Chromium, with WebGL in software, on a page of --view."""
import io
import json
import os
import shutil

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.support.ui import WebDriverWait

FLAGS = ["--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic",
         "--no-first-run", "--disable-background-networking", "--disable-component-update",
         "--disable-sync", "--disable-dev-shm-usage"]


class Browser:
    def __init__(self, *flags):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in [*FLAGS, *flags, *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)

    def open(self, path, width=760, height=620, phone=False):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": phone})
        self.driver.get(path.as_uri())
        self.wait_until(lambda: self.script("return document.body.ariaBusy") == "false")

    def wait_until(self, condition):
        WebDriverWait(self.driver, 120, poll_frequency=0.05).until(lambda driver: condition())

    def script(self, source):
        return self.driver.execute_script(source)

    def __getitem__(self, selector):
        return self.driver.find_element("css selector", selector)

    def choose(self, value):
        self[f"input[value={value}]"].click()

    def screenshot(self):
        self.driver.execute_async_script(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
        return Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).convert("RGB")

    def picture(self):
        """What the canvas shows. It starts at the window's top left corner."""
        size = self["#canvas"].size
        return np.asarray(self.screenshot(), int)[:size["height"], :size["width"]]

    def trace(self, *points, pressed=True, device="mouse"):
        """Moves a mouse or a finger through these points of the window."""
        actions = ActionBuilder(self.driver, mouse=PointerInput(device, device), duration=0)
        for index, (x, y) in enumerate(points):
            actions.pointer_action.move_to_location(x, y)
            if pressed and index == 0:
                actions.pointer_action.pointer_down()
        if pressed:
            actions.pointer_action.pointer_up()
        actions.perform()

    def errors(self):
        """Those since the last call. A request that the page's own policy blocks is one."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["level"] == "SEVERE"]

    def requests(self):
        events = [json.loads(entry["message"])["message"]
                  for entry in self.driver.get_log("performance")]
        return [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]
