;;; while-mode.el --- Edit WHILE programs, with while-lsp through Eglot  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Put `while-lsp' on PATH, and this in your init file:
;;
;;   (load "/path/to/while-mode.el")
;;
;; Eglot is part of Emacs 29 and later.  On Emacs 28, install it first.

;;; Code:

(require 'eglot)

(defvar while-mode-syntax-table
  (let ((table (make-syntax-table)))
    (dolist (operator (string-to-list "+-%&|<=>"))
      (modify-syntax-entry operator "." table))
    (modify-syntax-entry ?' "_" table)
    (modify-syntax-entry ?/ ". 124" table)
    (modify-syntax-entry ?* ". 23b" table)
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?\n ">" table)
    table))

(defconst while-mode--propertize
  (syntax-propertize-rules
   ("\\(?:^\\|[ \t]\\)\\(-\\)-\\(?:$\\|[ \t]\\)" (1 "<"))
   ("\\((\\)\\*\\|\\({\\)-" (1 "< c") (2 "< c"))
   ("\\*\\()\\)\\|-\\(}\\)" (1 "> c") (2 "> c")))
  "Marks the comments that a syntax table cannot: --, (* *) and {- -}.")

(defconst while-mode--keywords
  `((,(regexp-opt '("if" "then" "else" "fi" "endif" "while" "do" "od" "done" "endwhile"
                    "repeat" "until" "begin" "end" "program" "skip" "not" "and" "or" "mod")
                  'symbols)
     . font-lock-keyword-face)
    ;; These are good names too.
    (,(concat (regexp-opt '("proc" "procedure" "fun" "function" "call" "void") 'symbols)
              "[ \t]+\\([[:alpha:]_][[:alnum:]_']*\\)")
     (1 font-lock-keyword-face) (2 font-lock-function-name-face))
    ("[(,;][ \t]*\\(val\\|res\\)[ \t]+[[:alpha:]_]" 1 font-lock-keyword-face)
    (")[ \t]*\\(is\\|returns\\)\\(?:[ \t]*$\\|[ \t]*[^[:alpha:] \t\n:=]\\|[ \t]+[[:alpha:]]\\)"
     1 font-lock-keyword-face)
    (,(concat (regexp-opt '("for" "elif" "goto" "ifFalse" "ifTrue" "break" "continue" "halt" "return"
                            "endp")
                          'symbols)
              "[ \t]*\\(?:$\\|[^ \t\n:=]\\)")
     1 font-lock-keyword-face)
    (,(concat (regexp-opt '("read" "input" "print" "write" "output" "assert" "assume" "var" "int")
                          'symbols)
              "[ \t]*[^ \t\n:=;]")
     1 font-lock-builtin-face)
    (,(regexp-opt '("true" "false") 'symbols) . font-lock-constant-face)
    ("\\]\\(\\^{?[0-9]+}?\\|[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]+\\)\\(_{?[0-9]+}?\\|[₀-₉]+\\)?"
     (2 font-lock-constant-face nil t) (1 font-lock-constant-face))
    ("//@.*" 0 font-lock-preprocessor-face t)))

;;;###autoload
(define-derived-mode while-mode prog-mode "WHILE"
  "Major mode for WHILE, the language in which dataflow analysis is taught."
  (setq-local comment-start "// "
              syntax-propertize-function while-mode--propertize
              font-lock-defaults '(while-mode--keywords nil t)
              ;; Layout says where a body ends, so no line is ever moved for you.
              electric-indent-inhibit t
              indent-tabs-mode nil
              tab-width 4))

(defun while-mode--format (format &rest arguments)
  "Call FORMAT with ARGUMENTS, so that it indents as `while-lsp fmt' does.
Eglot asks for bodies that are as deep as a tab is wide."
  (let ((tab-width (if (derived-mode-p 'while-mode) 2 tab-width)))
    (apply format arguments)))

(advice-add 'eglot-format :around #'while-mode--format)

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.while\\'" . while-mode))

(add-to-list 'eglot-server-programs '(while-mode "while-lsp"))
(add-hook 'while-mode-hook #'eglot-ensure)

(provide 'while-mode)
;;; while-mode.el ends here
