name: Nightly fuzzing

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
          cache: false
      - id: corpus
        run: echo "path=$(go env GOCACHE)/fuzz" >>"$GITHUB_OUTPUT"
      # A cache cannot be replaced, so each run starts from the newest and saves its own.
      - uses: actions/cache/restore@v4
        with:
          path: ${{ steps.corpus.outputs.path }}
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - run: fuzz/smoke 600
      - uses: actions/cache/save@v4
        if: always()
        with:
          path: ${{ steps.corpus.outputs.path }}
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: finds
          path: "**/testdata/fuzz/"
