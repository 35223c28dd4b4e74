# The demo board: a two-socket server that exists only in software.
