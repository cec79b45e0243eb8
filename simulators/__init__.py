"""Simulated vessels and instruments. They reach the monitor only as real ones do: as bytes on ptys and sockets."""
