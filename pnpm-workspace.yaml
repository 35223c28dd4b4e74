packages:
  - packages/*

# dbus-next's optional add-ons are native code; the bundle must run on any CPU as it is.
ignoredOptionalDependencies:
  - usocket
  - abstract-socket

# No dependency needs an install script, and our own "prepare" is for npm alone.
ignoreScripts: true

catalog:
  js-yaml: ^5.6.0
  zod: ^4.6.7
