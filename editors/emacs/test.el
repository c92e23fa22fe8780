;;; test.el --- Drives while-mode.el in a real Emacs  -*- lexical-binding: t -*-

;; editors/test/run.sh runs this.

(require 'ert)
(require 'cl-lib)
(load (expand-file-name "while-mode.el" (file-name-directory load-file-name)) nil t)

(setq eglot-connect-timeout 60
      eglot-sync-connect t)

(defun while-test-await (what condition)
  "Return the first non-nil value of CONDITION, or fail and name WHAT."
  (let ((deadline (+ (float-time) 60)) value)
    (while (not (setq value (funcall condition)))
      (when (> (float-time) deadline)
        (ert-fail (concat "timed out waiting for " what)))
      (accept-process-output nil 0.05))
    value))

(defun while-test-visit (text body)
  "Call BODY in a file that holds TEXT, once Eglot has started by itself."
  (let* ((folder (make-temp-file "while" t))
         (file (expand-file-name "test.while" folder)))
    (write-region text nil file nil 'quietly)
    (find-file file)
    (unwind-protect
        (progn
          ;; In batch mode there is no command loop to run this hook, where Eglot starts.
          (run-hooks 'post-command-hook)
          (while-test-await "Eglot" #'eglot-current-server)
          (funcall body))
      (when (eglot-current-server)
        (eglot-shutdown (eglot-current-server) nil 60))
      (set-buffer-modified-p nil)
      (kill-buffer)
      (delete-directory folder t))))

(defun while-test-finding ()
  "Wait for Flymake to show a finding, and return it."
  (while-test-await "a diagnostic" (lambda () (flymake-start) (car (flymake-diagnostics)))))

(defconst while-test-program "x := 1;\nx := a + b;\nprint x\n")

(ert-deftest while-marks-a-dead-assignment ()
  (while-test-visit
   while-test-program
   (lambda ()
     (let ((finding (while-test-finding)))
       (should (eq (flymake-diagnostic-type finding) 'eglot-warning))
       (should (equal (buffer-substring (flymake-diagnostic-beg finding)
                                        (flymake-diagnostic-end finding))
                      "x := 1"))))))

(ert-deftest while-shows-the-sets-on-hover ()
  (while-test-visit
   while-test-program
   (lambda ()
     (let (text)
       (search-forward "\nx :")
       (eglot-hover-eldoc-function (lambda (shown &rest _) (setq text shown)))
       (should (string-search "{a, b}" (while-test-await "a hover" (lambda () text))))))))

(ert-deftest while-removes-a-dead-assignment ()
  (while-test-visit
   while-test-program
   (lambda ()
     (goto-char (flymake-diagnostic-beg (while-test-finding)))
     ;; Unless the last event was a key, Eglot opens a mouse menu, which batch mode cannot show.
     ;; The prompt would wait for a person to choose.
     (cl-letf ((last-nonmenu-event ?\r)
               ((symbol-function 'completing-read) (lambda (&rest _) "Remove dead assignment")))
       (call-interactively #'eglot-code-actions))
     (should (equal (buffer-string) "x := a + b;\nprint x\n")))))

(ert-deftest while-shows-a-tab-4-wide-and-formats-with-2-spaces ()
  (dolist (command '(eglot-format-buffer eglot-format))
    (while-test-visit
     "while x > 0 do\n\tx := x - 1\n"
     (lambda ()
       (forward-line)
       (should (= (current-indentation) 4))
       (call-interactively command)
       (should (equal (buffer-string) "while x > 0 do\n  x := x - 1\n"))
       (should (= tab-width 4))))))

(ert-deftest while-takes-its-settings-from-eglot ()
  (let ((eglot-workspace-configuration '((:while . (:liveAtExit "none")))))
    (while-test-visit
     "x := 1\n"
     (lambda ()
       (should (string-search "never read" (flymake-diagnostic-text (while-test-finding))))))))

(ert-deftest while-highlights-every-kind-of-comment ()
  (with-temp-buffer
    (insert "a--b // c\n# c\n-- c\n/* c */ d (* c *) e {- c -} f")
    (delay-mode-hooks (while-mode))
    (goto-char (point-min))
    (while (re-search-forward "[a-f]" nil t)
      (let ((letter (match-string 0)))
        (should (eq (and (nth 4 (syntax-ppss)) t) (equal letter "c")))))))

(ert-deftest while-highlights-procedures-but-not-variables-with-their-words ()
  (with-temp-buffer
    (insert "proc p(val x) is call := res end; [call p(1)]^4_5; [skip]^6")
    (delay-mode-hooks (while-mode))
    (font-lock-ensure)
    (goto-char (point-min))
    (pcase-dolist (`(,word ,face) '(("proc" keyword) ("p" function-name) ("val" keyword)
                                    ("is" keyword) ("call" nil) ("res" nil) ("call" keyword)
                                    ("^4" constant) ("_5" constant) ("^6" constant)))
      (search-forward word)
      (should (eq (get-text-property (1- (point)) 'face)
                  (and face (intern (format "font-lock-%s-face" face))))))))
