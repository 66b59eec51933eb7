;;; Edits Use.curry without saving it, and prints what Emacs then holds.  -*- lexical-binding: t -*-

(defun say (text) (princ (concat text "\n")))

(defun wait-for (what condition)
  (let ((end (+ (float-time) 300)))
    (while (not (funcall condition))
      (when (> (float-time) end) (error "Waited in vain for %s" what))
      (accept-process-output nil 0.05))))

(defun first-error ()
  (seq-find (lambda (it) (eq (flymake-diagnostic-type it) 'eglot-error)) (flymake-diagnostics)))

;; Batch mode has no command loop and is never idle, so what those would run is run here.
(defun send-edits ()
  (eglot--signal-textDocument/didChange)
  (flymake-start))

(setq create-lockfiles nil auto-save-default nil eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil)
(find-file "Use.curry")
(run-hooks 'post-command-hook)
(wait-for "the server" #'eglot-managed-p)

;; The call stands after a character of four bytes and two UTF-16 units.
(goto-char (point-max))
(insert "use n = {- \U0001D49E -} down (n - 1)\n")
(send-edits)
(wait-for "a counterexample" #'first-error)
(let* ((found (first-error))
       (start (flymake-diagnostic-beg found))
       (end (flymake-diagnostic-end found)))
  (say (concat "marked: " (buffer-substring start end)))
  (say (flymake-diagnostic-text found))
  (let* ((range (list :start (eglot--pos-to-lsp-position start) :end (eglot--pos-to-lsp-position end)))
         (actions (jsonrpc-request (eglot-current-server) :textDocument/codeAction
                                   (list :textDocument (eglot--TextDocumentIdentifier)
                                         :range range :context '(:diagnostics [])))))
    (eglot--apply-workspace-edit (plist-get (aref actions 0) :edit))))
(say (buffer-string))
(send-edits)
(wait-for "a proof" (lambda () (null (flymake-diagnostics))))
(say "no diagnostics at the end")
