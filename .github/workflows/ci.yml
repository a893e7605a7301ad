name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: "17", cache: maven }
      - uses: actions/setup-node@v5
        with: { node-version: "20", cache: npm, cache-dependency-path: infra/checks/package-lock.json }
      - uses: hashicorp/setup-terraform@v3
        with: { terraform_wrapper: false }
      # The recordings are not in the repository. A runner that has them should name their folder here.
      - run: .ci/run
        env: { TICKWEAVE_SAMPLES: none }
      - if: failure()
        uses: actions/upload-artifact@v4
        with: { name: test-reports, path: "**/target/*-reports" }

  native:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: graalvm/setup-graalvm@v1
        with: { distribution: graalvm-community, java-version: "25", cache: maven }
      - uses: actions/setup-node@v5
        with: { node-version: "20", cache: npm, cache-dependency-path: infra/checks/package-lock.json }
      - uses: hashicorp/setup-terraform@v3
        with: { terraform_wrapper: false }
      - run: mvn -B -Pslow -Dquick -Dnative verify
      - run: infra/check --native
      - uses: actions/upload-artifact@v4
        with: { name: binaries-linux-x86-64, path: "*/target/tickweave-*-runner", if-no-files-found: error }
