name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    # The tests use Debian's chromium, OpenCV and ffmpeg.
    container: debian:12
    timeout-minutes: 30
    steps:
      - name: Install a JDK and git
        run: |
          apt-get update -qq
          apt-get install -qq -y --no-install-recommends ca-certificates curl git openjdk-17-jdk unzip
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # .ci/compare builds an earlier release
      - run: .ci/run
