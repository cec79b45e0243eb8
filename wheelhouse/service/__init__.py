"""The asyncio shell around the step: links in; sockets, record, horn, bridge and fleet out."""
