"""Tables across networks: how often QLP wins, its mean rank, and where it wins."""
