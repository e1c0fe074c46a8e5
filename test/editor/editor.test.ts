// One test file, so that the fixture is compiled once.
import "./suites/driver.js";
import "./suites/screenshot.js";
