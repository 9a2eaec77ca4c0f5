//! Revision 2 of Flow, and Flow with walls, with warps and on hexes.
