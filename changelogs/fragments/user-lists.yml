minor_changes:
  - roster - the list of mailboxes from the Exchange admin centre is read with no option.
  - roster - in ``columns``, ``leave_out`` marks rows that are no users, and several columns can go to ``enabled``.
  - roster - flags take yes and no in more languages.
  - tenant_users_file - an error about one of its users gives the file and the row.
bugfixes:
  - roster - the suggested ``columns`` no longer say ``ignore`` for a column that may mark leavers, blocked users, guests, rooms
    or shared mailboxes, and a warning names such a column where it is passed over. If you pasted a block from 1.1.0, check
    each ``ignore`` in it.
  - roster - in a migration's list, the destination's address is suggested as the UPN. The status ``T`` is no longer suggested
    as enabled.
  - roster - a blank in a column that decides ``enabled`` gets a warning with the rows, also where ``Get-MgUser`` left the whole
    column empty.
  - roster - shared and room mailboxes are also left out of an export that marks them under Recipient type or Mailbox type.
  - roster - rows that could be users are read again as in 1.0.0, with a warning at most. These are a ``?`` in a cell, words such
    as Total or Sum, a lone name, the name 0, logon names with spaces, a phone number that begins with a minus, and a date in a
    column of text.
