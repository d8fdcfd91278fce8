package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates"
)

func keyCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "key",
		Short: "Make a key pair for sealing returns",
		Long: "Make a key pair for sealing returns. The private key goes to compute and fill as --sign-key.\n" +
			"The public key, written beside it with the extension .pub, goes to validate as --verify-key. No file is ever replaced.",
		Example: "  rbialm key --out treasury.key",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return makeKey(cmd.OutOrStdout(), out) },
	}
	cmd.Flags().StringVar(&out, "out", "seal.key", "the private key's file")
	return cmd
}

func makeKey(w io.Writer, privatePath string) error {
	publicPath := strings.TrimSuffix(privatePath, filepath.Ext(privatePath)) + ".pub"
	if info, err := os.Stat(privatePath); privatePath == "" || os.IsPathSeparator(privatePath[len(privatePath)-1]) ||
		(err == nil && info.IsDir()) || strings.EqualFold(publicPath, privatePath) {
		return usagef("--out names the private key's file, such as seal.key")
	}
	private, public, err := templates.NewKey()
	if err != nil {
		return err
	}
	fingerprints, err := templating.Templates.Fingerprints(public)
	if err = cmp.Or(err, os.MkdirAll(filepath.Dir(privatePath), 0o700)); err != nil {
		return err
	}
	if err := writeNewKey(privatePath, private, 0o600); err != nil {
		return err
	}
	if err := writeNewKey(publicPath, public, 0o644); err != nil {
		return errors.Join(err, os.Remove(privatePath))
	}
	_, err = fmt.Fprintf(w, "Wrote %s. Keep it secret, and give it to compute and fill as --sign-key.\n"+
		"Wrote %s. Give it to whoever validates, for --verify-key.\nFingerprint: %s\n", printable(privatePath), printable(publicPath), fingerprints[0])
	return err
}

// writeNewKey creates its file exclusively, which a rename into place could not.
func writeNewKey(path string, content []byte, perm os.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if errors.Is(err, os.ErrExist) {
		return fmt.Errorf("%s exists, and a key is never replaced, as its seals could no longer be checked; choose another name with --out", path)
	} else if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// readKeyFile reads a flag's file, which may be a pipe from a store of secrets.
func readKeyFile(flag, path string) (content []byte, mode os.FileMode, err error) {
	const most = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, usagef("--%s: %w", flag, err)
	}
	defer file.Close()
	content, err = io.ReadAll(io.LimitReader(file, most))
	info, statErr := file.Stat()
	if err = cmp.Or(err, statErr); err != nil {
		return nil, 0, usagef("--%s: %w", flag, err)
	}
	return content, info.Mode(), nil
}

// signFlags are the flags of the commands that can seal what they write.
type signFlags struct{ signKey, signerName string }

func (s *signFlags) registerSigning(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.signKey, "sign-key", "", "seal the figures with the private key in this `file` (see: rbialm key)")
	cmd.Flags().StringVar(&s.signerName, "signer", "", "the `name` that the seal gives (default: your user name)")
}

// signer gives nil, which seals nothing, if no key was asked for.
func (s *signFlags) signer(cmd *cobra.Command) (*templates.Signer, error) {
	const longestName = 200
	switch {
	case !cmd.Flags().Changed("sign-key") && s.signerName != "":
		return nil, usagef("--signer needs --sign-key")
	case !cmd.Flags().Changed("sign-key"): // an empty one, from an unset variable, must not pass for none
		return nil, nil
	case len(s.signerName) > longestName:
		return nil, usagef("--signer is longer than %d characters", longestName)
	}
	content, mode, err := readKeyFile("sign-key", s.signKey)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSpace(s.signerName)
	if account, err := user.Current(); name == "" && err == nil {
		name = account.Username
	}
	if name == "" {
		return nil, usagef("--sign-key needs --signer here, as the user's name is not known")
	}
	if err := templating.Templates.CheckPrivateKey(content); err != nil {
		return nil, usagef("--sign-key %s: %w", s.signKey, err)
	}
	if mode.IsRegular() && mode.Perm()&0o004 != 0 && runtime.GOOS != "windows" {
		fmt.Fprintf(cmd.ErrOrStderr(), "rbialm: every user can read the private key; mend that with: chmod 600 %s\n", printable(s.signKey))
	}
	return &templates.Signer{Key: content, Name: name}, nil
}

// verifyFlags are the flags of the commands that can check a seal.
type verifyFlags struct{ verifyKeys []string }

func (v *verifyFlags) registerVerifying(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&v.verifyKeys, "verify-key", nil, "require a seal made with the public key in this `file`; repeat it to trust several")
}

func (v *verifyFlags) publicKeys() ([][]byte, error) {
	var all [][]byte
	for _, path := range v.verifyKeys {
		content, _, err := readKeyFile("verify-key", path)
		if err != nil {
			return nil, err
		}
		if _, err := templating.Templates.Fingerprints(content); err != nil {
			return nil, usagef("--verify-key %s: %w", path, err)
		}
		all = append(all, content)
	}
	return all, nil
}
