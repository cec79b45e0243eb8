"""The third stage: how much is left to each limit, and what may be lifted. `stage.py` leads."""
