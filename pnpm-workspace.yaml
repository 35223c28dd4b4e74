packages:
  - packages/*

# dbus-next's optional add-ons are native code; the bundle must run on any CPU as it is.
ignoredOptionalDependencies:
  - usocket
  - abstract-socket

# esbuild's binary arrives as an ordinary package, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild

catalog:
  js-yaml: ^5.6.0
  zod: ^4.6.7
