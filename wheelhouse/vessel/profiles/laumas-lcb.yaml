# Laumas LCB weight transmitter: status 40007, gross weight 40008-9, with its sign in the status.
# The count is in the instrument's own unit and decimals, so the channel must give `unit`, and `scale` for the decimals.
- field: weight
  register: 40008
  type: uint32
  word_order: big
  status: {address: 6, negative: 7, fault: [0, 1], overload: [2, 3, 4]}
