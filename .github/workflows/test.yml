name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
    inputs:
      full:
        description: Run the full suite in place of `npm test`
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    # Debian, as root: there `npm test` installs the browsers that it needs.
    container:
      image: node:20-bookworm
      options: --init --shm-size=2g
    timeout-minutes: ${{ inputs.full && 120 || 30 }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Some tests ask git for the project's files, and the checkout belongs to another user than the container's.
      - run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      # With it, the full suite installs the programs that Debian lacks. Without it, their tests would be skipped.
      - if: inputs.full
        uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      # Firefox refuses to run as root with a home folder that is another user's.
      - run: HOME=/root .ci/run ${{ inputs.full && 'test:full' || 'test' }}
      - name: Check that no test was skipped for want of a program from conda-forge
        if: inputs.full
        run: test -d .cache/conda-forge
      - if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: screenshots
          path: .cache/screenshots
          include-hidden-files: true
          if-no-files-found: ignore
