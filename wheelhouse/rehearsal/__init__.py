"""Input that has already happened, played through the real decoders and the whole core with no ports."""
