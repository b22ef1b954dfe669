"""The page of results, in headless Chromium; and hostile text in every format."""
import json
import re
import shutil
import subprocess
import urllib.request
from xml.etree import ElementTree

from suite_support import SOURCES, Suite, line_of

HOSTILE = "</pre><script>document.title='run'</script><img src=x onerror=alert(1)>]]>&amp;"
CONTROL_A, BACKSPACE = "\ue009a\ue000", "\ue003"


class Browser:
    """A few commands of WebDriver, to a ChromeDriver of our own."""

    def __init__(self, test):
        driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True)
        test.addCleanup(driver.communicate)
        test.addCleanup(driver.terminate)
        port = next(found[1] for line in driver.stdout
                    if (found := re.search(r"successfully on port (\d+)", line)))
        self.address = f"http://127.0.0.1:{port}/session"
        flags = ["--headless", "--no-sandbox", "--disable-dev-shm-usage",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
                 f"--user-data-dir={test.folder / 'profile'}"]
        session = self.send("", {"capabilities": {"alwaysMatch": {
            "goog:chromeOptions": {"args": flags, "binary": shutil.which("chromium")}}}})
        self.address += f"/{session['sessionId']}"
        test.addCleanup(self.send, "", None, "DELETE")

    def send(self, path, body, method="POST"):
        request = urllib.request.Request(self.address + path, json.dumps(body or {}).encode(),
                                         {"Content-Type": "application/json"}, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return json.load(answer)["value"]

    def evaluate(self, expression):
        return self.send("/execute/sync", {"script": f"return {expression}", "args": []})

    def visible(self, selector, value="textContent"):
        return self.evaluate(f"[...document.querySelectorAll('{selector}')]"
                             f".filter(each => each.checkVisibility()).map(each => each.{value})")

    def type(self, selector, keys):
        (element,) = self.send("/element", {"using": "css selector", "value": selector}).values()
        self.send(f"/element/{element}/value", {"text": keys})


class Page(Suite):
    def open_page(self):
        browser = Browser(self)
        browser.send("/url", {"url": (self.results / "index.html").as_uri()})
        return browser

    def test_the_filter_the_source_and_the_picture(self):
        self.make("faults.c")
        self.shell("./faults overrun; ./faults stale; ./faults neighbour")
        browser = self.open_page()

        def filtered(text):
            browser.type("#filter", CONTROL_A + BACKSPACE + text)
            return browser.visible(".finding summary code")
        overrun, stale, neighbour = [f"faults.c:{line_of('faults.c', name)}"
                                     for name in ("overrun", "stale", "neighbour")]
        self.assertEqual(filtered(""), [overrun, stale, neighbour])
        self.assertEqual(filtered("no-such-word"), [])
        self.assertEqual(filtered("overflow heap"), [overrun, neighbour])
        self.assertEqual(browser.visible("#shown"), ["2 of 3 shown"])

        self.assertEqual(filtered("Use After"), [stale])
        self.assertEqual([line.rpartition("// ")[2] for line in browser.visible("mark")[:3]],
                         ["stale", "release", "allocation"])

        self.assertEqual(filtered("neighbour"), [neighbour])
        own, other, access = browser.visible("rect:not(.beam)", "getBoundingClientRect()")
        self.assertTrue(own["right"] <= other["left"] < access["left"] < access["right"]
                        < other["right"], (own, other, access))
        self.assertEqual(browser.evaluate("performance.getEntriesByType('resource').length"), 0)

    def test_names_arguments_and_source_stay_text(self):
        source = (SOURCES / "faults.c").read_bytes().replace(
            b"// overrun", b"// " + HOSTILE.encode() + b"\x1b[2J\xff\xc2\x9b")
        name = "<b>\"é' & [x](y).c"
        self.build(self.write(name, source), output="<i>")
        result = self.suite("./<i>", "overrun", HOSTILE, "\x1b[2J\n}")
        shown = f"// {HOSTILE}\ufffd[2J\ufffd\ufffd"
        self.assertIn(shown, result.stderr)
        for path in self.results.glob("*.*"):
            self.assertNotRegex(path.read_text() + result.stderr, "[\x1b\x9b]", path)

        (failure,) = ElementTree.parse(self.results / "junit.xml").iter("failure")
        self.assertIn(shown, failure.text)
        place = self.sarif()["results"][0]["locations"][0]["physicalLocation"]
        self.assertEqual(urllib.request.url2pathname(place["artifactLocation"]["uri"]), name)
        self.assertIn(shown, place["region"]["snippet"]["text"])
        shutil.copy(self.results / "new.supp", self.folder / "accepted.supp")
        self.assert_clean(
            self.suite("--results=again", "--suppressions=accepted.supp", "./<i>", "overrun"), 1)

        browser = self.open_page()
        self.assertIn(shown, browser.visible("mark")[0])
        self.assertEqual(browser.evaluate(
            "[document.title, document.querySelectorAll('script, img, b, i').length]"),
            ["taintcheck results", 1])
