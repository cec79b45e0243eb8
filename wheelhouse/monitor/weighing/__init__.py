"""The second stage: the hull is a pair of scales, and says what is really aboard. `stage.py` leads."""
