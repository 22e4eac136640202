packages:
  - packages/*
  - apps/*

# cbor-x's native addon: the codec imports the build that does without it.
ignoredOptionalDependencies:
  - cbor-extract

updateNotifier: false
