"""A CAN bus, which is only ever listened to. Its frames are recorded and decoded as the lines that candump writes."""
