// Node has no ioctl and cannot wait on a character device without tying up a thread for good, and
// these devices can be open only once. So a few lines of Perl, which needs no module for any of
// that, hold the device and relay lines of text:
//
//   it says "open", and then "read N HEX" for each message
//   "write N HEX" is answered only if it fails, with "unsent REASON"
//   "ioctl REQUEST" is answered with "done" or "failed REASON"
//
// N counts the reads. A write for any but the last is dropped: the host has given that request up,
// and would take the bytes for the response to its next.

import { constants } from 'node:os';

export const RELAY_PROGRAM = String.raw`
  $| = 1;
  $SIG{ALRM} = sub {};
  -c $ARGV[0] || !-e _ or die "it is not a character device\n";
  open my $device, '+<', $ARGV[0] or die "$!\n";
  print "open\n";

  my ($watched, $orders, $reads) = ('', '', 0);
  vec($watched, $_, 1) = 1 for 0, fileno $device;
  while (1) {
    select(my $ready = $watched, undef, undef, undef) > 0 or next;

    if (vec $ready, fileno $device, 1) {
      my $length = sysread $device, my $request, 1000;
      if ($length) { print 'read ', ++$reads, ' ', unpack('H*', $request), "\n" }
      elsif (defined $length) { die "it has closed\n" }
      elsif ($! != ${constants.errno.EAGAIN}) { die "$!\n" }
    }
    next unless vec $ready, 0, 1;

    sysread STDIN, $orders, 4096, length $orders or exit;
    while ($orders =~ s/^(\w+) (\d+) ?(\w*)\n//) {
      my ($verb, $number, $hex) = ($1, $2, $3);
      if ($verb eq 'ioctl') {
        print ioctl($device, $number, 0) ? "done\n" : "failed $!\n";
      } elsif ($number == $reads) {
        # BT waits until the host has taken the last response, which a hung host never does.
        alarm 1;
        syswrite $device, pack 'H*', $hex or print "unsent $!\n";
        alarm 0;
      }
    }
  }
`;
