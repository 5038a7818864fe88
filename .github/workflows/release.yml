# docs/releasing.md lists the secrets and variables that this needs.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml
    with:
      full: true

  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Check that the tag names the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm run release
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: .output/release
          include-hidden-files: true

  # Each store has a job of its own, so that one can be run again without submitting to the other twice.
  github:
    needs: [test, build]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          name: release
      # Without the Chrome store's zip: unpacked by hand, it would get an id that identifies its user.
      - run: >-
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          ./*-chromium-unpacked.zip ./*-firefox.zip ./*-sources.zip ./*.tgz SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}

  firefox:
    needs: github
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v6
        with:
          name: release
          path: .output/release

      # Mozilla takes each version once: either to sign it for us to hand out, or to sign and list it.
      - name: Have Mozilla sign it
        if: vars.FIREFOX_LISTED != 'true'
        run: |
          unzip -q .output/release/*-firefox.zip -d .output/to-sign
          npx web-ext sign --channel unlisted --source-dir .output/to-sign --artifacts-dir .output/signed \
            --upload-source-code .output/release/*-sources.zip --approval-timeout 7200000
        env:
          WEB_EXT_API_KEY: ${{ secrets.FIREFOX_JWT_ISSUER }}
          WEB_EXT_API_SECRET: ${{ secrets.FIREFOX_JWT_SECRET }}
      - name: Add the signed file to the release
        if: vars.FIREFOX_LISTED != 'true'
        run: |
          mv .output/signed/*.xpi "fedcm-mediator-${GITHUB_REF_NAME#v}.xpi"
          gh release upload "$GITHUB_REF_NAME" ./*.xpi
        env:
          GH_TOKEN: ${{ github.token }}

      - name: Submit it to addons.mozilla.org
        if: vars.FIREFOX_LISTED == 'true'
        run: |
          npx wxt submit --firefox-channel listed --firefox-compatibility firefox \
            --firefox-extension-id fedcm-mediator@fedcm-mediator.invalid \
            --firefox-zip .output/release/*-firefox.zip --firefox-sources-zip .output/release/*-sources.zip
        env:
          FIREFOX_JWT_ISSUER: ${{ secrets.FIREFOX_JWT_ISSUER }}
          FIREFOX_JWT_SECRET: ${{ secrets.FIREFOX_JWT_SECRET }}

  chrome:
    needs: github
    if: vars.CHROME_EXTENSION_ID != ''
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v6
        with:
          name: release
          path: .output/release
      - name: Submit it to the Chrome Web Store
        run: npx wxt submit --chrome-api-version v2 --chrome-zip .output/release/*-chrome.zip
        env:
          CHROME_EXTENSION_ID: ${{ vars.CHROME_EXTENSION_ID }}
          CHROME_PUBLISHER_ID: ${{ vars.CHROME_PUBLISHER_ID }}
          CHROME_SERVICE_ACCOUNT_CLIENT_EMAIL: ${{ secrets.CHROME_SERVICE_ACCOUNT_CLIENT_EMAIL }}
          CHROME_SERVICE_ACCOUNT_PRIVATE_KEY: ${{ secrets.CHROME_SERVICE_ACCOUNT_PRIVATE_KEY }}
