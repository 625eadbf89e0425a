"""Draws labelled pictures: scenes for the edge network, and crowds for the counter."""
