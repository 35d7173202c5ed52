# .ci/run needs reference files that are not in this repository: see "Continuous integration" in docs/releasing.md.
# Until two repository variables say where an archive of them is, this workflow fails at its first step.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    # Debian packages Chromium itself, where Ubuntu only points to a snap.
    container: node:20-bookworm
    timeout-minutes: 60
    env:
      PROVENDER_REFERENCE: /opt/reference
    steps:
      - name: Fetch the reference files
        env:
          URL: ${{ vars.PROVENDER_REFERENCE_URL }}
          SHA256: ${{ vars.PROVENDER_REFERENCE_SHA256 }}
        run: |
          if [ -z "$URL" ] || [ -z "$SHA256" ]; then
            echo "::error::Set the variables PROVENDER_REFERENCE_URL and PROVENDER_REFERENCE_SHA256: see docs/releasing.md."
            exit 1
          fi
          curl --fail --silent --show-error --location --output /tmp/reference.tar.gz "$URL"
          echo "$SHA256  /tmp/reference.tar.gz" | sha256sum --check
          mkdir "$PROVENDER_REFERENCE"
          tar -xzf /tmp/reference.tar.gz -C "$PROVENDER_REFERENCE"
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Install the npm that the tests are known to pass with
        run: npm install --global npm@11
      - run: .ci/run
