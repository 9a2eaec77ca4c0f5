"""A small Tiled map, its tile set, and pictures of tiles."""

import struct
import zlib

TMX = """<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" orientation="orthogonal" width="5" height="4" tilewidth="4" tileheight="4">
 <tileset firstgid="1" source="../sets/land &amp; sea.tsx"/>
 <layer id="1" name="ground" width="5" height="4">
  <data encoding="csv">1,1,1,2,2,1,1,2,2,2,2,1,1,2,1,2,2,1,1,1</data>
 </layer>
</map>
"""
TSX = """<?xml version="1.0" encoding="UTF-8"?>
<tileset name="land" tilewidth="4" tileheight="4" tilecount="2" columns="2">
 <image source="art/Land.png" width="8" height="4"/>
</tileset>
"""


def png(tiles, padding=b""):
    """Each digit is a tile of 4x4, in a colour of its own with a dark corner."""

    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    def pixel(x, y):
        return bytes(3) if x % 4 == y % 4 == 0 else bytes([40, 200, 100 * int(tiles[y // 4][x // 4])])

    width, height = 4 * len(tiles[0]), 4 * len(tiles)
    rows = b"".join(b"\0" + b"".join(pixel(x, y) for x in range(width)) for y in range(height))
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)), (b"paDd", padding)]
    chunks += [(b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*parts) for parts in chunks)
