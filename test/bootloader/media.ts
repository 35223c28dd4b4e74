// Disks, discs and kernels for a guest, made without mounting anything.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { type FileTree, output, run, tempDir } from '@pilotlight/testing';

const SECTOR = 512;
const MIB = 1024 * 1024;

export async function ext4(files: FileTree, mebibytes: number, label: string): Promise<Buffer> {
  const image = join(tempDir(), 'image');
  const options = ['-q', '-t', 'ext4', '-L', label, '-d', tempDir(files)];
  await output(run('/sbin/mke2fs', [...options, image, `${mebibytes}M`]));
  return readFileSync(image);
}

export async function iso(files: FileTree, label: string): Promise<Buffer> {
  const image = join(tempDir(), 'image');
  await output(run('xorrisofs', ['-quiet', '-R', '-V', label, '-o', image, tempDir(files)]));
  return readFileSync(image);
}

/** A disk with an MBR, whose one partition starts after a mebibyte. */
export function partitioned(content: Buffer): Buffer {
  const head = Buffer.alloc(MIB);
  head[0x1c2] = 0x83;
  head.writeUInt32LE(MIB / SECTOR, 0x1c6);
  head.writeUInt32LE(content.length / SECTOR, 0x1ca);
  head.writeUInt16LE(0xaa55, 0x1fe);
  return Buffer.concat([head, content]);
}

/** A file in the partition of such a disk. */
export const readFromDisk = (disk: string, path: string): Promise<string> =>
  output(run('/sbin/debugfs', ['-R', `cat ${path}`, `${disk}?offset=${MIB}`]));

const lvmChecksum = (bytes: Buffer): number => ~crc32(bytes, ~0xf597a6cf >>> 0) >>> 0;
const lvmId = (letter: string): string =>
  [6, 4, 4, 4, 4, 4, 6].map((n) => letter.repeat(n)).join('-');

/** An LVM physical volume that holds one logical volume. LVM's own tools need a block device. */
export function logicalVolume(group: string, name: string, content: Buffer): Buffer {
  const extents = content.length / MIB;
  const metadata = Buffer.from(`${group} {
    id = "${lvmId('g')}" seqno = 1 format = "lvm2" status = ["READ", "WRITE"] flags = []
    extent_size = ${MIB / SECTOR} max_lv = 0 max_pv = 0
    physical_volumes { pv0 {
      id = "${lvmId('p')}" status = ["ALLOCATABLE"] flags = []
      dev_size = ${(MIB + content.length) / SECTOR} pe_start = ${MIB / SECTOR} pe_count = ${extents}
    } }
    logical_volumes { ${name} {
      id = "${lvmId('v')}" status = ["READ", "WRITE", "VISIBLE"] flags = [] segment_count = 1
      segment1 {
        start_extent = 0 extent_count = ${extents} type = "striped" stripe_count = 1
        stripes = ["pv0", 0]
      }
    } }
  }
  contents = "Text Format Volume Group" version = 1\n\0`);

  const head = Buffer.alloc(MIB);
  const put = (into: Buffer, offset: number, ...numbers: number[]): void => {
    for (const [index, n] of numbers.entries())
      into.writeBigUInt64LE(BigInt(n), offset + 8 * index);
  };
  const areaStart = 8 * SECTOR;

  const label = head.subarray(SECTOR, 2 * SECTOR);
  label.write('LABELONE');
  put(label, 8, 1);
  label.writeUInt32LE(32, 20);
  label.write(`LVM2 001${'p'.repeat(32)}`, 24);
  // Its size, then the lists of data and of metadata areas, each ended by zeros.
  put(label, 64, MIB + content.length, MIB, 0, 0, 0, areaStart, MIB - areaStart, 0, 0);
  label.writeUInt32LE(lvmChecksum(label.subarray(20)), 16);

  const area = head.subarray(areaStart, areaStart + SECTOR);
  area.write(' LVM2 x[5A%r0N*>\x01', 4);
  put(area, 24, areaStart, MIB - areaStart, SECTOR, metadata.length, lvmChecksum(metadata));
  area.writeUInt32LE(lvmChecksum(area.subarray(4)));
  metadata.copy(head, areaStart + SECTOR);
  return Buffer.concat([head, content]);
}

/** x86-64 code that prints a text and then the kernel's command line on the first serial port. */
const ECHO_CODE = [
  '8b9e28020000', // mov ebx, [rsi + cmd_line_ptr]
  '488d351e000000', // lea rsi, [the text after this code]
  '66bafd03', // next: mov dx, 0x3fd
  'eca82074fb', // wait until the port can take a byte
  'ac84c07405', // lodsb; if it is zero, go to end
  'b2f8eeebed', // send it; go to next
  '89de31db', // end: mov esi, ebx; xor ebx, ebx
  '85f675e5', // unless that was the command line already, go to next
  'f4ebfd', // halt
].join('');

/**
 * A bzImage that prints `Kernel NAME: ARGUMENTS` and halts. It is kexeced as Linux is, but in an
 * emulated guest it has its say at once.
 */
export function echoKernel(name: string): Buffer {
  const image = Buffer.alloc(16 * SECTOR);
  image[0x1f1] = 1; // setup_sects
  image.writeUInt16LE(0xaa55, 0x1fe); // boot_flag
  image.write('\xeb\x66HdrS\x0c\x02', 0x200, 'latin1'); // the header's length, magic and version
  image[0x211] = 0x01; // loadflags: loaded high
  image.writeUInt32LE(0x7fff_ffff, 0x22c); // initrd_addr_max
  image.writeUInt32LE(2 * MIB, 0x230); // kernel_alignment
  image[0x234] = 1; // relocatable_kernel
  image[0x236] = 0x03; // xloadflags: 64-bit, anywhere in memory
  image.writeUInt32LE(2047, 0x238); // cmdline_size
  image.writeUInt32LE(MIB, 0x260); // init_size

  const entryPoint = 3 * SECTOR;
  image.write(`Kernel ${name}: `, entryPoint + image.write(ECHO_CODE, entryPoint, 'hex'));
  return image;
}
