"""The first stage: readings become the water plane and the crane's pose. `stage.py` leads."""
