# A board about which nothing is known. Its sensors and LEDs are discovered, and it has no host
# until its power lines are described here.
network:
  interfaces: [eth0]
