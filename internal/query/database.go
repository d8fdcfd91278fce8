package query

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
	"github.com/jackc/pgx/v5/stdlib"
	mssql "github.com/microsoft/go-mssqldb"
	_ "github.com/sijms/go-ora/v2" // the driver oracle
	oracle "github.com/sijms/go-ora/v2/network"

	"github.com/rbialm/rbialm/internal/tablefile"
)

// database is how one make of server gives a snapshot.
type database struct {
	open  func(connection string) (*sql.DB, error)
	begin sql.TxOptions
	first string // a statement to run before any query
}

var postgres = database{open: openPostgres, begin: sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true}}

// databases are by the scheme of a connection string. SQL Server has no read-only transaction; ours is never committed.
var databases = map[string]database{
	"postgres":   postgres,
	"postgresql": postgres,
	"oracle":     {open: opener("oracle"), first: "SET TRANSACTION READ ONLY"},
	"sqlserver":  {open: opener("sqlserver"), begin: sql.TxOptions{Isolation: sql.LevelSnapshot}},
}

func opener(driver string) func(string) (*sql.DB, error) {
	return func(connection string) (*sql.DB, error) { return sql.Open(driver, connection) }
}

// openPostgres has the server stop a query that is interrupted. Left alone, it would run on until it next had a row to send.
func openPostgres(connection string) (*sql.DB, error) {
	config, err := pgx.ParseConfig(connection)
	if err != nil {
		return nil, err
	}
	config.BuildContextWatcherHandler = func(conn *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: conn, DeadlineDelay: 2 * time.Second}
	}
	return stdlib.OpenDB(*config), nil
}

// snapshot connects, and begins the transaction in which all queries run. end rolls it back and disconnects.
func snapshot(ctx context.Context, connection string) (tx *sql.Tx, end func(), err error) {
	scheme, _, _ := strings.Cut(connection, "://")
	kind, known := databases[scheme]
	if !known {
		return nil, nil, refuse(codeConnect, "%s must begin with postgres://, oracle:// or sqlserver://.", tablefile.DatabaseVariable)
	}
	db, err := kind.open(connection)
	if err != nil {
		return nil, nil, notConnected(err)
	}
	end = func() { // nothing was written, so nothing is lost if these fail
		if tx != nil {
			_ = tx.Rollback()
		}
		_ = db.Close()
	}
	if tx, err = db.BeginTx(ctx, &kind.begin); err == nil && kind.first != "" {
		_, err = tx.ExecContext(ctx, kind.first)
	}
	if err != nil {
		end()
		return nil, nil, notConnected(err)
	}
	return tx, end, nil
}

// answer gives the code and the words of an error that the server itself sent.
func answer(err error) (code, words string, ok bool) {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		return e.Code, e.Message, true
	}
	if e, ok := errors.AsType[mssql.Error](err); ok {
		return fmt.Sprint(e.Number), e.Message, true
	}
	if e, ok := errors.AsType[*oracle.OracleError](err); ok {
		return fmt.Sprintf("ORA-%05d", e.ErrCode), e.ErrMsg, true
	}
	return "", "", false
}

// notConnected has none of a driver's or a server's words, as they repeat parts of the connection string.
func notConnected(err error) error {
	cause := "the connection could not be made. Check the string's form, and its settings for TLS"
	_, unreachable := errors.AsType[*net.OpError](err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	switch code, _, answered := answer(err); {
	case code == "28P01", code == "28000", code == "18456", code == "ORA-01017":
		cause = "it refused the user or the password"
	case code == "3D000", code == "4060", code == "4063", code == "ORA-12514":
		cause = "the server has no database of that name"
	case answered:
		cause = "it refused the connection with error " + code
	case unreachable, unknownHost:
		cause = "it cannot be reached. Check its host and port, and that it is running"
	}
	return refuse(codeConnect, "Cannot read the database in %s: %s.", tablefile.DatabaseVariable, cause)
}
