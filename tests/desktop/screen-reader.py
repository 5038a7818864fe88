"""Reads the desktop as a screen reader does, over AT-SPI. Prints what pages' alerts say and offer, or presses a button."""
import json
import sys

import pyatspi


def find(node, *roles):
    if node.getRole() in roles:
        yield node
        return
    for child in filter(None, node):
        yield from find(child, *roles)


def words(alert):
    """Firefox's alert holds the buttons, and Chromium's holds text."""
    return next((button.name for button in find(alert, pyatspi.ROLE_PUSH_BUTTON)), None) or alert.queryText().getText(0, -1)


pages = find(pyatspi.Registry.getDesktop(0), pyatspi.ROLE_DOCUMENT_WEB)
alerts = [alert for page in pages for alert in find(page, pyatspi.ROLE_ALERT, pyatspi.ROLE_NOTIFICATION) if words(alert)]
buttons = [button for alert in alerts for button in find(alert.parent, pyatspi.ROLE_PUSH_BUTTON)]
if len(sys.argv) > 1:
    action = next(button for button in buttons if button.name.startswith(sys.argv[1])).queryAction()
    if action.nActions == 0 or not action.doAction(0):
        sys.exit("It cannot be pressed.")
print(json.dumps({"announced": [words(alert) for alert in alerts], "buttons": [button.name for button in buttons]}))
