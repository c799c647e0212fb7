"""Reads CLOUD.ply with meshio, and prints x, y, z, red, green and blue for each point."""

import sys

import meshio
import numpy as np

cloud = meshio.read(sys.argv[1])
# meshio takes PLY's uchar to be signed.
colors = [cloud.point_data[name].view(np.uint8) for name in ("red", "green", "blue")]
np.savetxt(sys.stdout, np.column_stack([cloud.points, *colors]), fmt="%.9g")
