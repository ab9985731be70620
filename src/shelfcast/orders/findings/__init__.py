"""What there is to say of the files, the orders and the replay. seeds/finding_kinds.csv words each finding."""

from shelfcast.orders.findings.finding import Finding
from shelfcast.orders.findings.of_files import of_files
from shelfcast.orders.findings.of_lines import of_lines
from shelfcast.orders.findings.of_replay import of_replay
from shelfcast.orders.findings.of_sent import of_sent

__all__ = ["Finding", "of_files", "of_lines", "of_replay", "of_sent"]
