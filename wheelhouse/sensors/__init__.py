"""From the wire to readings. Links move bytes and know no format; decoders know formats and do no I/O."""
