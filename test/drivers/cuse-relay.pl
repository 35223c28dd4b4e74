# Runs in the guest: joins /dev/cuse to a port. The kernel wants each message in a write of its own.
open my $port, '+<', $ARGV[0] or die "$ARGV[0]: $!";
open my $cuse, '+<', '/dev/cuse' or die "/dev/cuse: $!";

if (fork) {
  while (sysread $cuse, my $request, 65536) { syswrite $port, $request }
}
while (read $port, my $reply, 4) {
  read $port, $reply, unpack('V', $reply) - 4, 4;
  syswrite $cuse, $reply;
}
