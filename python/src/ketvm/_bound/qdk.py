"""Importing this name gives ketvm's module in its place."""

from ketvm._binding import bind_in_place_of

bind_in_place_of(__name__)
