version: 2

models:
  - name: int_review_overrides
    description: One row per replayed review, series and step that an override had set by then.
  - name: orders
    description: Decides today's orders. orders/outputs.py lists the tables that it writes.
  - name: replay
    description: Replays the stock policies through the scored folds, and learns corrections from that.
