"""Prints the totals of a TRX file. A skipped test counts as failed, unless it needs ../shared and that is absent."""
import sys
from xml.etree import ElementTree

passed = failed = 0
for result in ElementTree.parse(sys.argv[1]).iterfind(".//{*}UnitTestResult"):
    if result.get("outcome") == "Passed":
        passed += 1
    elif result.get("outcome") != "NotExecuted" or "../shared is absent" not in "".join(result.itertext()):
        failed += 1
        print(f"{result.get('outcome')}: {result.get('testName')}")

print(f"{passed} passed, {failed} failed")
sys.exit(1 if failed or not passed else 0)
