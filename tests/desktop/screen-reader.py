"""Reads the desktop as a screen reader does, over AT-SPI. Prints its alerts as JSON, or presses a button in one."""
import json
import sys

import pyatspi


def alerts(node):
    if node.getRole() in (pyatspi.ROLE_ALERT, pyatspi.ROLE_NOTIFICATION):
        yield node
    for child in filter(None, node):
        yield from alerts(child)


def pages(node):
    if node.getRole() == pyatspi.ROLE_DOCUMENT_WEB:
        yield node
        return
    for child in filter(None, node):
        yield from pages(child)


parts = [part for page in pages(pyatspi.Registry.getDesktop(0)) for alert in alerts(page) for part in alert]
if len(sys.argv) > 1:
    action = next(part for part in parts if part.name.startswith(sys.argv[1])).queryAction()
    if action.nActions == 0 or not action.doAction(0):
        sys.exit("It cannot be pressed.")
print(json.dumps([[part.getRole() == pyatspi.ROLE_PUSH_BUTTON, part.name] for part in parts]))
