name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    # This image comes with Firefox.
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      # fedcm-mediator comes from the tarball in vendor/, which is committed.
      - run: npm ci
      - run: npx playwright install --with-deps --no-shell chromium
      - run: npm run typecheck
      - run: npm test
      - if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: test-results
          path: test-results
