# The demo board: a two-socket server that exists only in software.

# The host's CD drive. Without this section a board has none.
virtualMedia:
  maxImageMiB: 16384
