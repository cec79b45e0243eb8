"""The Danube Commission's trials of pushed convoys (1981), evaluated from position, heading and rudder."""
