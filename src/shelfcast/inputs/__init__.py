"""From users' files and tables to typed rows, each with its file, line and outcome. `read` shows the way."""

from shelfcast.inputs.read import read_input
from shelfcast.inputs.rejections import check_rejections

__all__ = ["check_rejections", "read_input"]
