// One-line hints for people who bring Unix habits. They appear only on a terminal.

const INSTEAD: [unixNames: string, advice: string][] = [
  ["cat more less head tail", "print (pr) shows a segment"],
  ["rm", "delete (dl) removes a segment"],
  ["rmdir", "delete_dir (dd) removes a directory"],
  ["mkdir", "create_dir (cd) makes a directory"],
  ["touch", "create (cr) makes an empty segment"],
  ["exit quit bye logoff", "logout ends the session"],
  ["man info apropos ?", "help NAME describes a command, and help alone lists them"],
  ["echo printf", "string prints its arguments"],
  ["chmod chown", "set_acl (sa) says who may use a segment"],
  ["vi vim nano emacs ed", "edit is a full-screen editor, and qedx a line editor"],
  ["ll", "list (ls) shows a directory, and list -all its subdirectories too"],
  ["grep", "search_segments (ssg) finds the lines that contain a string"],
  ["find", "hunt finds entries by name"],
  ["tree", "print_tree (ptr) draws a directory and all beneath it"],
  ["sort", "sort_seg (ss) sorts the lines of a segment"],
  ["tar ar zip", "archive (ac) keeps several segments in one"],
  ["passwd", "change_password changes your password"],
  ["whoami id", "user name prints your name"],
  ["ps top w", "who lists the people logged in, and monitor shows the machine at work"],
  ["which", "where (wh) finds a command"],
  ["df du", "get_quota shows the space you have used"],
  ["diff", "compare_ascii (cpa) compares two texts"],
];

const HINTS = new Map(INSTEAD.flatMap(([names, advice]) => names.split(" ").map((name) => [name, advice])));

export function hintFor(unknownCommand: string): string | undefined {
  const advice = HINTS.get(unknownCommand);
  return advice && `Hint: ${advice}.`;
}
